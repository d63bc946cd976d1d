"""Functions that choose their body by the class of an argument, and methods with some arguments given."""

from abc import get_cache_token
from functools import partial, update_wrapper
from types import GenericAlias, MappingProxyType, UnionType

__all__ = ["partialmethod", "singledispatch", "singledispatchmethod"]
__name__ = "functools"


def _classes(hint):
    """The classes that a class or a union stands for. None for anything else."""
    is_union = isinstance(hint, UnionType) or isinstance(hint, GenericAlias) and repr(hint).startswith(("typing.Union[", "typing.Optional["))
    classes = hint.__args__ if is_union else [hint]
    return classes if all(isinstance(cls, type) for cls in classes) else None


def _closest(cls, registered):
    fitting = [base for base in registered if issubclass(cls, base)]
    fitting = [base for base in fitting if not any(other is not base and base in other.__mro__ for other in fitting)]
    for ancestor in cls.__mro__:
        if ancestor in fitting:
            return ancestor
        # An abstract class that is not a real base counts from the ancestor that first fits it.
        implied = [
            base for base in fitting
            if base not in cls.__mro__ and issubclass(ancestor, base) and not any(issubclass(parent, base) for parent in ancestor.__bases__)
        ]
        if implied:
            declared = [base for parent in ancestor.__bases__ if hasattr(parent, "__abstractmethods__") for base in parent.__mro__]
            declared = [base for base in declared if base in fitting]
            if len(implied) > 1 and not declared:
                raise RuntimeError(f"Ambiguous dispatch: {implied[0]} or {implied[1]}")
            return (declared or implied)[0]
    return fitting[0]


def singledispatch(func):
    registry, chosen, token = {object: func}, {}, None

    def dispatch(cls):
        nonlocal token
        if token != get_cache_token():
            token = get_cache_token()
            chosen.clear()
        if cls not in chosen:
            chosen[cls] = registry[_closest(cls, registry)]
        return chosen[cls]

    def register(cls, func=None):
        classes = _classes(cls)
        if classes is None:
            if func is None and (isinstance(cls, (classmethod, staticmethod)) or callable(cls) and not isinstance(cls, GenericAlias)):
                _unsupported("registering with singledispatch by an annotation (name the class, as in register(int))")
            raise TypeError(f"Invalid first argument to `register()`. {cls!r} is not a class or union type.")
        if func is None:
            return lambda func: register(cls, func)
        registry.update(dict.fromkeys(classes, func))
        chosen.clear()
        return func

    def generic(*args, **kwargs):
        if not args:
            raise TypeError(f"{getattr(func, '__name__', 'singledispatch function')} requires at least 1 positional argument")
        return dispatch(args[0].__class__)(*args, **kwargs)

    update_wrapper(generic, func)
    generic.register, generic.dispatch, generic.registry = register, dispatch, MappingProxyType(registry)
    return generic


class _MethodWrapper:
    __class_getitem__ = classmethod(GenericAlias)
    __isabstractmethod__ = property(lambda self: getattr(self.func, "__isabstractmethod__", False))

    def __init__(self, func):
        if not callable(func) and not hasattr(func, "__get__"):
            raise TypeError(f"{func!r} is not callable or a descriptor")
        self.func = func


class singledispatchmethod(_MethodWrapper):
    def __init__(self, func):
        super().__init__(func)
        self.dispatcher = singledispatch(func)

    def register(self, cls, method=None):
        return self.dispatcher.register(cls, method)

    def __get__(self, instance, owner=None):
        def method(*args, **kwargs):
            return self.dispatcher.dispatch(args[0].__class__).__get__(instance, owner)(*args, **kwargs)

        method.register, method.__isabstractmethod__ = self.register, self.__isabstractmethod__
        return update_wrapper(method, self.func)


class partialmethod(_MethodWrapper):
    def __init__(self, func, /, *args, **keywords):
        if isinstance(func, partialmethod):
            func, args, keywords = func.func, func.args + args, func.keywords | keywords
        super().__init__(func)
        self.args, self.keywords = args, keywords

    def __get__(self, instance, owner=None):
        bound = self.func.__get__(instance, owner) if hasattr(self.func, "__get__") else self.func
        if bound is not self.func:
            return partial(bound, *self.args, **self.keywords)

        def method(receiver, /, *args, **keywords):
            return self.func(receiver, *self.args, *args, **(self.keywords | keywords))

        method.__isabstractmethod__ = self.__isabstractmethod__
        return method.__get__(instance, owner)

    def __repr__(self):
        keywords = ", ".join([f"{name}={value!r}" for name, value in self.keywords.items()])
        return f"{type(self).__module__}.{type(self).__qualname__}({self.func}, {', '.join(map(repr, self.args))}, {keywords})"
