"""Protocols: classes that others belong to by having their members."""

from abc import ABCMeta, _has_method, abstractmethod
from typing import Generic

__all__ = [
    "Protocol", "SupportsAbs", "SupportsBytes", "SupportsComplex", "SupportsFloat", "SupportsIndex", "SupportsInt",
    "SupportsRound", "runtime_checkable",
]
__name__ = "typing"

_NOT_MEMBERS = {
    "__abstractmethods__", "__annotations__", "__class_getitem__", "__doc__", "__init__", "__init_subclass__",
    "__module__", "__new__", "__orig_bases__", "__slots__", "__subclasshook__", "_is_protocol", "_is_runtime_protocol",
}


def _members(protocol):
    owners = [owner for owner in protocol.__mro__[:-1] if owner.__name__ not in ("Protocol", "Generic")]
    return {name for owner in owners for name in [*vars(owner), *owner.__annotations__]} - _NOT_MEMBERS


def _check_use(protocol):
    if not protocol._is_runtime_protocol:
        raise TypeError("Instance and class checks can only be used with @runtime_checkable protocols")


def _is_method(protocol, name):
    return callable(getattr(protocol, name, None))


class _ProtocolMeta(ABCMeta):
    def __instancecheck__(cls, instance):
        if not cls._is_protocol:
            return super().__instancecheck__(instance)
        _check_use(cls)
        return cls in type(instance).__mro__ or all(
            hasattr(instance, name) and (getattr(instance, name) is not None or not _is_method(cls, name))
            for name in _members(cls)
        )

    def __subclasscheck__(cls, other):
        if not cls._is_protocol or not isinstance(other, type) or cls is Protocol:
            return super().__subclasscheck__(other)
        _check_use(cls)
        if not all(_is_method(cls, name) for name in _members(cls)):
            raise TypeError("Protocols with non-method members don't support issubclass()")
        return all(_has_method(other, name) for name in _members(cls)) or super().__subclasscheck__(other)


def _refuse(self, *args, **kwargs):
    cls = type(self)
    if cls._is_protocol:
        raise TypeError("Protocols cannot be instantiated")
    # A class that implements the protocol gets the `__init__` that this one hid.
    cls.__init__ = next(init for owner in cls.__mro__ if (init := vars(owner).get("__init__", _refuse)) is not _refuse)
    cls.__init__(self, *args, **kwargs)


class Protocol(Generic, metaclass=_ProtocolMeta):
    __slots__ = ()
    _is_protocol = True
    _is_runtime_protocol = False

    def __init_subclass__(cls, **kwargs):
        super().__init_subclass__(**kwargs)
        cls._is_protocol = Protocol in cls.__bases__
        if cls._is_protocol and cls.__init__ is object.__init__:
            cls.__init__ = _refuse


def runtime_checkable(cls):
    if not getattr(cls, "_is_protocol", False):
        raise TypeError(f"@runtime_checkable can be only applied to protocol classes, got {cls!r}")
    cls._is_runtime_protocol = True
    return cls


def _supports(kind):
    method = abstractmethod(lambda self, *args: None)
    members = {f"__{kind.lower()}__": method, "__slots__": (), "__module__": "typing"}
    return runtime_checkable(_ProtocolMeta(f"Supports{kind}", (Protocol,), members))


SupportsAbs, SupportsBytes, SupportsComplex, SupportsFloat, SupportsIndex, SupportsInt, SupportsRound = map(
    _supports, ["Abs", "Bytes", "Complex", "Float", "Index", "Int", "Round"]
)
