"""`collections.UserDict`: a mapping whose other methods all go through the few that a subclass replaces."""

from collections.abc import MutableMapping

__all__ = ["UserDict"]
__name__ = "collections"


def _entries(other):
    return other.data if isinstance(other, UserDict) else other


class UserDict(MutableMapping):
    def __init__(self, dict=None, /, **kwargs):
        self.data = {}
        for source in dict, kwargs or None:
            if source is not None:
                self.update(source)

    @classmethod
    def fromkeys(cls, iterable, value=None):
        result = cls()
        for key in iterable:
            result[key] = value
        return result

    def __getitem__(self, key):
        if key not in self.data and hasattr(type(self), "__missing__"):
            return type(self).__missing__(self, key)
        return self.data[key]

    def __setitem__(self, key, item):
        self.data[key] = item

    def __delitem__(self, key):
        del self.data[key]

    def __contains__(self, key):
        return key in self.data

    def __iter__(self):
        return iter(self.data)

    def __len__(self):
        return len(self.data)

    def __repr__(self):
        return repr(self.data)

    def __or__(self, other):
        return type(self)(self.data | _entries(other)) if isinstance(other, (UserDict, dict)) else NotImplemented

    def __ror__(self, other):
        return type(self)(_entries(other) | self.data) if isinstance(other, (UserDict, dict)) else NotImplemented

    def __ior__(self, other):
        self.data |= _entries(other)
        return self

    def __copy__(self):
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self), data=self.data.copy())
        return twin

    def copy(self):
        twin = self.__copy__()
        twin.data = {}
        twin.update(self)
        return twin
