"""Python's collections, with ChainMap and function forms of some methods."""
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple

DefaultDict = defaultdict


def most_common(counter, n=None):
    return Counter(counter).most_common(n)


def deque_appendleft(queue, item):
    queue.appendleft(item)


def deque_popleft(queue):
    return queue.popleft()


def deque_rotate(queue, n):
    queue.rotate(n)


class ChainMap:
    """Several mappings seen as one. Reading searches them in order; writing touches only the first."""

    def __init__(self, *maps):
        self.maps = list(maps) or [{}]

    def _merged(self):
        merged = {}
        for mapping in self.maps[::-1]:
            merged.update(mapping)
        return merged

    def _require_in_first(self, key):
        if key not in self.maps[0]:
            raise KeyError(f"Key not found in the first mapping: {key!r}")

    def __getitem__(self, key):
        for mapping in self.maps:
            if key in mapping:
                return mapping[key]
        raise KeyError(key)

    def __setitem__(self, key, value):
        self.maps[0][key] = value

    def __delitem__(self, key):
        self._require_in_first(key)
        del self.maps[0][key]

    def __contains__(self, key):
        return any(key in mapping for mapping in self.maps)

    def __iter__(self):
        return iter(self._merged())

    def __len__(self):
        return len(self._merged())

    def __eq__(self, other):
        return other == self._merged()

    def __repr__(self):
        return f"ChainMap({repr(self.maps)[1:-1]})"

    def get(self, key, default=None):
        return self[key] if key in self else default

    def keys(self):
        return self._merged().keys()

    def values(self):
        return self._merged().values()

    def items(self):
        return self._merged().items()

    def setdefault(self, key, default=None):
        if key not in self:
            self[key] = default
        return self[key]

    def update(self, *args, **kwargs):
        self.maps[0].update(*args, **kwargs)

    def pop(self, key, *default):
        if not default:
            self._require_in_first(key)
        return self.maps[0].pop(key, *default)

    def clear(self):
        self.maps[0].clear()

    def copy(self):
        return ChainMap(self.maps[0].copy(), *self.maps[1:])

    def new_child(self, front=None):
        return ChainMap({} if front is None else front, *self.maps)

    @property
    def parents(self):
        return ChainMap(*self.maps[1:])
