"""Mappings."""

from abc import abstractmethod
from collections import abc as _abc
from collections.abc._protocols import Collection

__all__ = ["Mapping", "MutableMapping"]
__name__ = "collections.abc"

_ABSENT = object()


class Mapping(Collection):
    __slots__ = ()
    __reversed__ = None

    @abstractmethod
    def __getitem__(self, key):
        raise KeyError

    def get(self, key, default=None):
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key):
        return Mapping.get(self, key, _ABSENT) is not _ABSENT

    def keys(self):
        return _abc.KeysView(self)

    def values(self):
        return _abc.ValuesView(self)

    def items(self):
        return _abc.ItemsView(self)

    def __eq__(self, other):
        return dict(self.items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented


class MutableMapping(Mapping):
    __slots__ = ()

    @abstractmethod
    def __setitem__(self, key, value):
        raise KeyError

    @abstractmethod
    def __delitem__(self, key):
        raise KeyError

    def pop(self, key, default=_ABSENT):
        try:
            value = self[key]
        except KeyError:
            if default is _ABSENT:
                raise
            return default
        del self[key]
        return value

    def popitem(self):
        for key in self:
            entry = key, self[key]
            del self[key]
            return entry
        raise KeyError

    def clear(self):
        while True:
            try:
                self.popitem()
            except KeyError:
                return

    def setdefault(self, key, default=None):
        value = Mapping.get(self, key, _ABSENT)
        if value is _ABSENT:
            self[key] = value = default
        return value

    def update(self, other=(), /, **kwds):
        for source in other, kwds:
            if hasattr(source, "keys"):
                for key in source if isinstance(source, Mapping) else source.keys():
                    self[key] = source[key]
            else:
                for key, value in source:
                    self[key] = value


Mapping._register_by_name("dict mappingproxy")
MutableMapping._register_by_name("dict")
