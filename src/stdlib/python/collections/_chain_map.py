"""`collections.ChainMap`: several mappings searched in turn, of which only the first is changed."""

from collections.abc import Mapping, MutableMapping

__all__ = ["ChainMap"]
__name__ = "collections"


class ChainMap(MutableMapping):
    def __init__(self, *maps):
        self.maps = list(maps) if maps else [{}]

    @classmethod
    def fromkeys(cls, iterable, *value):
        return cls(dict.fromkeys(iterable, *value))

    def _keys(self):
        return {key: None for mapping in self.maps[::-1] for key in mapping}

    def __getitem__(self, key):
        for mapping in self.maps:
            if key in mapping or hasattr(mapping, "__missing__"):
                try:
                    return mapping[key]
                except KeyError:
                    continue
        return self.__missing__(key)

    def __missing__(self, key):
        raise KeyError(key)

    def __setitem__(self, key, value):
        self.maps[0][key] = value

    def __delitem__(self, key):
        self.pop(key)

    def __contains__(self, key):
        return any(key in mapping for mapping in self.maps)

    def __iter__(self):
        return iter(self._keys())

    def __len__(self):
        return len(self._keys())

    def __or__(self, other):
        return self.copy().__ior__(other) if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other):
        return type(self)({**other, **self}) if isinstance(other, Mapping) else NotImplemented

    def __ior__(self, other):
        self.update(other)
        return self

    def __repr__(self):
        return f"{type(self).__name__}({repr(self.maps)[1:-1]})"

    @property
    def parents(self):
        return type(self)(*self.maps[1:])

    def new_child(self, m=None, **entries):
        child = {} if m is None else m
        if entries:
            child.update(entries)
        return type(self)(child, *self.maps)

    def copy(self):
        return type(self)(self.maps[0].copy(), *self.maps[1:])

    __copy__ = copy

    def get(self, key, default=None):
        return self[key] if key in self else default

    def pop(self, key, *default):
        if not default and key not in self.maps[0]:
            raise KeyError(f"Key not found in the first mapping: {key!r}")
        return self.maps[0].pop(key, *default)

    def popitem(self):
        if not self.maps[0]:
            raise KeyError("No keys found in the first mapping.")
        return self.maps[0].popitem()

    def clear(self):
        self.maps[0].clear()
