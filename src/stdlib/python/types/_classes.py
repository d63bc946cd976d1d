"""The steps of a `class` statement, as functions."""

__all__ = ["DynamicClassAttribute", "new_class", "prepare_class", "resolve_bases"]
__name__ = "types"


def resolve_bases(bases):
    resolved, is_changed = [], False
    for base in bases:
        if isinstance(base, type) or not hasattr(base, "__mro_entries__"):
            resolved.append(base)
            continue
        entries, is_changed = base.__mro_entries__(bases), True
        if not isinstance(entries, tuple):
            raise TypeError("__mro_entries__ must return a tuple")
        resolved += entries
    return tuple(resolved) if is_changed else bases


def prepare_class(name, bases=(), kwds=None):
    keywords = dict(kwds or {})
    metaclass = keywords.pop("metaclass", type)
    if isinstance(metaclass, type):
        candidates = [metaclass, *map(type, bases)]
        metaclass = next((one for one in candidates if all(issubclass(one, other) for other in candidates)), None)
        if metaclass is None:
            raise TypeError(
                "metaclass conflict: the metaclass of a derived class must be a (non-strict) subclass of the "
                "metaclasses of all its bases"
            )
    prepare = getattr(metaclass, "__prepare__", None)
    return metaclass, {} if prepare is None else prepare(name, bases, **keywords), keywords


def new_class(name, bases=(), kwds=None, exec_body=None):
    resolved = resolve_bases(bases)
    metaclass, namespace, keywords = prepare_class(name, resolved, kwds)
    if exec_body is not None:
        exec_body(namespace)
    if resolved is not bases:
        namespace["__orig_bases__"] = bases
    return metaclass(name, resolved, namespace, **keywords)


class DynamicClassAttribute(property):
    """A property that its class lacks, so that reading it there goes to the metaclass's `__getattr__`."""

    def __get__(self, instance, ownerclass=None):
        if instance is None and not self.__isabstractmethod__:
            raise AttributeError
        return super().__get__(instance, ownerclass)
