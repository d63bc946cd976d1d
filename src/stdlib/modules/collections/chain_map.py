"""`collections.ChainMap`: several mappings searched in turn, of which only the first is changed."""


class ChainMap:
    def __init__(self, *maps):
        self.maps = list(maps) if maps else [{}]

    @classmethod
    def fromkeys(cls, iterable, *value):
        return cls(dict.fromkeys(iterable, *value))

    def _flat(self):
        order = {key: None for mapping in self.maps[::-1] for key in mapping}
        return {key: self[key] for key in order}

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
        return iter(self._flat())

    def __len__(self):
        return len(self._flat())

    def __eq__(self, other):
        return self._flat() == dict(other) if isinstance(other, (dict, ChainMap)) else NotImplemented

    def __or__(self, other):
        return self.copy().__ior__(other) if isinstance(other, (dict, ChainMap)) else NotImplemented

    def __ror__(self, other):
        return type(self)(other | self._flat()) if isinstance(other, dict) else NotImplemented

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

    def get(self, key, default=None):
        return self[key] if key in self else default

    def setdefault(self, key, default=None):
        if key not in self:
            self[key] = default
        return self[key]

    def keys(self):
        return self._flat().keys()

    def values(self):
        return self._flat().values()

    def items(self):
        return self._flat().items()

    def update(self, other=(), /, **entries):
        for key, value in dict(other, **entries).items():
            self[key] = value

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
