"""Abstract base classes. `ABCMeta` is part of the object model."""


def abstractmethod(funcobj):
    funcobj.__isabstractmethod__ = True
    return funcobj


def update_abstractmethods(cls):
    return _find_abstract_methods(cls) if hasattr(cls, "__abstractmethods__") else cls


class ABC(metaclass=ABCMeta):
    __slots__ = ()
