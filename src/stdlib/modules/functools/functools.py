"""The decorators of `functools`, and `reduce`, whose loop the JIT can compile around the function that it is given."""

WRAPPER_ASSIGNMENTS = ("__module__", "__name__", "__qualname__", "__doc__", "__annotations__")
WRAPPER_UPDATES = ("__dict__",)
_ABSENT = object()


def reduce(function, iterable, initial=_ABSENT, /):
    try:
        items = iter(iterable)
    except TypeError:
        raise TypeError("reduce() arg 2 must support iteration") from None
    total = next(items, _ABSENT) if initial is _ABSENT else initial
    if total is _ABSENT:
        raise TypeError("reduce() of empty iterable with no initial value")
    for item in items:
        total = function(total, item)
    return total


def update_wrapper(wrapper, wrapped, assigned=WRAPPER_ASSIGNMENTS, updated=WRAPPER_UPDATES):
    for name in assigned:
        # Annotations are never evaluated, so there are none to copy.
        if name != "__annotations__" and hasattr(wrapped, name):
            setattr(wrapper, name, getattr(wrapped, name))
    if "__dict__" in updated:
        for name, value in list(getattr(wrapped, "__dict__", {}).items()):
            setattr(wrapper, name, value)
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped, assigned=WRAPPER_ASSIGNMENTS, updated=WRAPPER_UPDATES):
    return lambda wrapper: update_wrapper(wrapper, wrapped, assigned, updated)


def lru_cache(maxsize=128, typed=False):
    if maxsize is None or isinstance(maxsize, int):
        return lambda function: update_wrapper(_cached(function, maxsize, typed), function)
    if not callable(maxsize):
        raise TypeError("Expected first argument to be an integer, a callable, or None")
    return lru_cache(128, typed)(maxsize)


def cache(user_function, /):
    return lru_cache(None)(user_function)


class cached_property:
    """It takes no stores, so the attribute that it leaves behind hides it."""

    __class_getitem__ = classmethod(type(list[int]))

    def __init__(self, func):
        self.func, self.attrname, self.__doc__ = func, None, func.__doc__

    def __set_name__(self, owner, name):
        if self.attrname not in (None, name):
            names = f"{self.attrname!r} and {name!r}"
            raise TypeError(f"Cannot assign the same cached_property to two different names ({names}).")
        self.attrname = name

    def __get__(self, instance, owner=None):
        if instance is None:
            return self
        if self.attrname is None:
            raise TypeError("Cannot use cached_property instance without calling __set_name__ on it.")
        own = getattr(instance, "__dict__", None)
        if own is None:
            kind = type(instance).__name__
            raise TypeError(f"No '__dict__' attribute on {kind!r} instance to cache {self.attrname!r} property.")
        if self.attrname not in own:
            own[self.attrname] = self.func(instance)
        return own[self.attrname]


def _derived_comparison(known, wanted):
    """Makes the method `wanted` from `known` and equality. Both are names such as `__le__`."""
    is_opposite = known[2] != wanted[2]
    # Negating a comparison turns it around, and moves the equal case to the other side.
    has_equal = (known[3] == "e") != is_opposite
    wants_equal = wanted[3] == "e"

    def compare(self, other):
        result = getattr(type(self), known)(self, other)
        if result is NotImplemented:
            return result
        if is_opposite:
            result = not result
        if has_equal == wants_equal:
            return result
        return (result or self == other) if wants_equal else (result and self != other)

    compare.__name__ = wanted
    return compare


def total_ordering(cls):
    names = ["__lt__", "__le__", "__gt__", "__ge__"]
    defined = [name for name in names if getattr(cls, name, None) is not getattr(object, name, None)]
    if not defined:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    for name in names:
        if name not in defined:
            setattr(cls, name, _derived_comparison(defined[0], name))
    return cls
