"""The classes that any class belongs to if it has certain methods."""

from abc import ABCMeta, _has_method, abstractmethod

__all__ = ["Callable", "Collection", "Container", "Hashable", "Iterable", "Iterator", "Reversible", "Sized"]
__name__ = "collections.abc"

_SEQUENCES = "tuple str range bytes bytearray list collections.deque array.array"
_subscriptable = classmethod(type(list[int]))


def _recognised_by(*names):
    """Gives a class the hook that looks for these methods. Its subclasses ask for more, so it does not answer for them."""

    def decorate(owner):
        def __subclasshook__(cls, other):
            return True if cls is owner and all(_has_method(other, name) for name in names) else NotImplemented

        owner.__subclasshook__ = classmethod(__subclasshook__)
        return owner

    return decorate


@_recognised_by("__hash__")
class Hashable(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __hash__(self):
        return 0


@_recognised_by("__call__")
class Callable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = _subscriptable

    @abstractmethod
    def __call__(self, *args, **kwds):
        return False


@_recognised_by("__len__")
class Sized(metaclass=ABCMeta):
    __slots__ = ()

    @abstractmethod
    def __len__(self):
        return 0


@_recognised_by("__contains__")
class Container(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = _subscriptable

    @abstractmethod
    def __contains__(self, x):
        return False


@_recognised_by("__iter__")
class Iterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = _subscriptable

    @abstractmethod
    def __iter__(self):
        yield from ()


@_recognised_by("__iter__", "__next__")
class Iterator(Iterable):
    __slots__ = ()

    @abstractmethod
    def __next__(self):
        raise StopIteration

    def __iter__(self):
        return self


@_recognised_by("__iter__", "__reversed__")
class Reversible(Iterable):
    __slots__ = ()

    @abstractmethod
    def __reversed__(self):
        yield from ()


@_recognised_by("__len__", "__iter__", "__contains__")
class Collection(Sized, Iterable, Container):
    __slots__ = ()


Reversible._register_by_name(_SEQUENCES)
Collection._register_by_name("dict_values")
Container._register_by_name("dict_values")
