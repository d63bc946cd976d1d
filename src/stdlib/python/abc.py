"""Abstract base classes. A class with abstract methods gets a `__new__` that refuses, so the others pay nothing."""


def abstractmethod(funcobj):
    funcobj.__isabstractmethod__ = True
    return funcobj


def _is_abstract(member):
    if isinstance(member, property):
        return any(_is_abstract(part) for part in (member.fget, member.fset, member.fdel))
    return getattr(getattr(member, "__func__", member), "__isabstractmethod__", False)


def _refuse(cls, /, *args, **keywords):
    names = sorted(cls.__abstractmethods__)
    methods = "method" if len(names) == 1 else "methods"
    raise TypeError(f"Can't instantiate abstract class {cls.__name__} with abstract {methods} {', '.join(names)}")


class ABC:
    __slots__ = ()
    __abstractmethods__ = frozenset()

    def __init_subclass__(cls):
        super().__init_subclass__()
        members = {name: member for owner in cls.__mro__[::-1] for name, member in owner.__dict__.items()}
        cls.__abstractmethods__ = frozenset(name for name, member in members.items() if _is_abstract(member))
        if cls.__abstractmethods__:
            cls.__new__ = _refuse
        elif cls.__new__ is _refuse:
            cls.__new__ = object.__new__
