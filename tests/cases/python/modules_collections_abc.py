import collections.abc as abc
import copy
import numbers
import typing
from array import array
from collections import ChainMap, OrderedDict, UserDict, UserList, UserString, deque
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


NAMES = """Hashable Callable Sized Container Iterable Iterator Generator Reversible Collection Sequence MutableSequence
ByteString Set MutableSet Mapping MutableMapping KeysView ValuesView ItemsView MappingView Awaitable""".split()
samples = [1, "", b"", bytearray(), (), [], range(1), deque(), array("d"), set(), frozenset(), {}, OrderedDict(), ChainMap()]
samples += [{}.keys(), {}.values(), {}.items(), iter([]), (i for i in ""), len, MappingProxyType({}), UserList(), UserString("")]
for sample in samples:
    print(type(sample).__name__, *[name for name in NAMES if isinstance(sample, getattr(abc, name))])
for number in True, 2**70, 1.5, 1j, Fraction(1, 2), Decimal(1), "1":
    print([name for name in ("Number", "Complex", "Real", "Rational", "Integral") if isinstance(number, getattr(numbers, name))])
print(sorted(numbers.Integral.__abstractmethods__), type(numbers.Real), abc.Sequence, abc.Mapping[str, int], abc.MutableSet.__mro__)
attempt(abc.MutableMapping)


class Items(abc.MutableSequence):
    def __init__(self, items=()):
        self.items = list(items)

    def __len__(self):
        return len(self.items)

    def __getitem__(self, index):
        return self.items[index]

    def __setitem__(self, index, value):
        self.items[index] = value

    def __delitem__(self, index):
        del self.items[index]

    def insert(self, index, value):
        self.items.insert(index, value)


items = Items("abc")
items += items
items.append("z")
items.reverse()
items.remove("b")
print(list(items), items.pop(), items.index("c", 2), items.count("a"), "z" in items, list(reversed(items)))
attempt(lambda: items.index("c", -1))
match items:
    case ["z", *rest]:
        print(rest)
items.clear()
print(len(items))


class Members(abc.MutableSet):
    def __init__(self, items=()):
        self.items = dict.fromkeys(items)

    def __len__(self):
        return len(self.items)

    def __iter__(self):
        return iter(self.items)

    def __contains__(self, item):
        return item in self.items

    def add(self, item):
        self.items[item] = None

    def discard(self, item):
        self.items.pop(item, None)

    def __repr__(self):
        return f"Members({list(self)})"


m = Members([1, 2, 3])
print(m & [2, 9], m | {4}, m - [1], {1, 7} - m, m ^ [3, 4], m == {1, 2, 3}, {1} < m, m >= m, m.isdisjoint([5]))
m |= [4]
m &= [2, 3, 4]
m ^= [4, 5]
m -= [2]
print(m.pop(), m)
attempt(lambda: m.remove(0))
attempt(lambda: hash(m))


class Folded(typing.MutableMapping[str, int]):
    def __init__(self):
        self.data = {}

    def __getitem__(self, key):
        return self.data[key.lower()]

    def __setitem__(self, key, value):
        self.data[key.lower()] = value

    def __delitem__(self, key):
        del self.data[key.lower()]

    def __iter__(self):
        return iter(self.data)

    def __len__(self):
        return len(self.data)


f = Folded()
f.update({"A": 1}, B=2)
f.update([("C", 3)])
print(f.get("a"), f.get("x", 0), "B" in f, f.setdefault("D", 4), f.pop("c"), f.pop("c", None), f.popitem(), f == {"b": 2, "d": 4})
print(list(f.items()), f.keys() & {"b"}, 4 in f.values(), ("b", 2) in f.items(), {**f}, isinstance(f, typing.Mapping))
attempt(lambda: reversed(f))


class Doubling(UserDict):
    def __setitem__(self, key, value):
        super().__setitem__(key, value * 2)

    def __missing__(self, key):
        return 0


d = Doubling({"a": 1}, b=2)
print(d, d["z"], "z" in d, d.copy(), copy.copy(d), d | {"c": 1}, Doubling.fromkeys("x", 1), ChainMap({"a": 1}).keys())
u, s = UserList([3, 1]), UserString("a b")
u.sort(reverse=True)
print(u + [0], [0] + u, type(u[:1]), u * 2, u == [3, 1], u < UserList([4]), u.index(1), s.upper(), type(s.title()), s.split(), s + "!", s == "a b", s.find(s[2]))
proxy = MappingProxyType(d.data)
print(proxy, repr(proxy), proxy["a"], len(proxy), proxy | {"k": 1}, proxy == d.data)
attempt(lambda: MappingProxyType([]))


@typing.runtime_checkable
class Sided(typing.Protocol):
    sides: int

    def area(self): ...


class Unchecked(typing.Protocol[typing.TypeVar("T")]):
    def area(self): ...


class Square(Unchecked):
    def __init__(self):
        self.sides = 4


class Stack(typing.List[int]):
    pass


class Options(typing.TypedDict, total=False):
    size: int


print(isinstance(Square(), Sided), isinstance(1, Sided), isinstance(1.5, typing.SupportsInt), Stack([1]), Options(size=1), Options.__total__)
attempt(lambda: isinstance(1, Unchecked))
attempt(lambda: issubclass(Square, Sided))
attempt(Sided)


def hot(n):
    total, mixed, table = 0, [1, 1.5, "", [], Items(), Folded()], Folded()
    for i in range(n):
        item = mixed[i % 6]
        total += isinstance(item, numbers.Real) + 2 * isinstance(item, abc.Sequence) + 4 * isinstance(i, (abc.Sized, numbers.Integral))
        table["K"] = table.get("k", 0) + 1
    return total, dict(table)


print(hot(3000))
