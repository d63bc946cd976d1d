import copy
import heapq
import json
import math
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Int(int):
    pass


class Metres(float):
    def __new__(cls, value, unit="m"):
        self = super().__new__(cls, value)
        self.unit = unit
        return self

    def __str__(self):
        return f"{float(self)} {self.unit}"

    def __radd__(self, other):
        return Metres(other + float(self))


class Complex(complex):
    pass


n, m = Int(6), Metres(1.5, unit="km")
print(n, n + 1, 1 + n, n * n, 2.5 * n, n / 4, 2**n, -n, n << 1, divmod(n, 4), pow(n, 2, 5), type(n + n), n.bit_length())
print(n == 6, 6.0 == n, n < Int(7), hash(n), {6: "six"}[n], [0] * n, "abcdefg"[n], list(range(n)), f"{n:03d} {n}", "%d %s %x" % (n, n, n))
print(m, repr(m), f"{m} {m:.2f}", m + 1, 1 + m, 1.0 + m, m * n, math.sqrt(m), round(m), int(m), m.is_integer(), sum([m, m]), max(m, 1))
print(Int("12"), Int("ff", 16), bool(Int()), isinstance(n, int), type(Int.from_bytes(b"\1", "big")), Int(2**70) + 1, Complex(1, 2) * 1j, Complex(3).real)
attempt(lambda: n + "a")
attempt(lambda: Int("x"))


class Name(str):
    def shout(self):
        return self.upper() + "!"


class Blob(bytes):
    pass


s = Name("ada")
print(s, repr(s), s.shout(), s[1:], len(s), s + s, "x" + s, s * 2, s == "ada", s < "b", s in "nevada", {"ada": 1}[s], sorted([s, "b", "a"]))
print("-".join([s, s]), s.join("12"), "adam".startswith(s), "ada b".replace(s, s.title()), "ada b".split(Name(" ")), f"{s:>5}{s!r}", "%s" % s, type(str(s)))
print(int(Name("12")), float(Name("1.5")), getattr(s, Name("shout"))(), dict(**{s: 1}), ord(Name("a")), list(s), Name(5), Name("%d") % 3)
print(Blob(b"ab") + b"c", Blob(b"ab").decode(), b"a" in Blob(b"ab"), b"-".join([Blob(b"x"), b"y"]), bytes(Blob(b"ab")), Blob(2))


class Pair(tuple):
    def __new__(cls, a, b):
        return super().__new__(cls, (a, b))


class Stack(list):
    def __init__(self, *items, limit=9):
        super().__init__(items)
        self.limit = limit

    def append(self, item):
        if len(self) < self.limit:
            super().append(item)


class Cyclic(list):
    def __getitem__(self, index):
        return list.__getitem__(self, index % len(self))


a, b = p = Pair(1, 2)
print(p, a, b, p + (3,), (0,) + p, p == (1, 2), {(1, 2): "p"}[p], "%d %d" % p, p[::-1], max(*p), p.index(2))
stack = Stack(3, 1, limit=3)
stack.append(2)
stack.append(9)
stack += [7]
stack[0] = 5
del stack[1]
stack.sort()
heapq.heappush(stack, 0)
print(stack, type(stack), type(stack[:]), type(stack.copy()), [1] + stack, stack == [0, 2, 7, 5], list(reversed(stack)), vars(stack), Cyclic("abc")[7])
stack.limit = 9
twin, deep = copy.copy(stack), copy.deepcopy(Stack([1], limit=1))
twin.pop()
print(stack, twin, twin.limit, deep, type(deep))
attempt(lambda: hash(stack))
attempt(lambda: stack[9])


class Squares(dict):
    def __missing__(self, key):
        self[key] = key * key
        return self[key]


class Attributes(dict):
    __getattr__ = dict.__getitem__
    __setattr__ = dict.__setitem__


class Same(dict):
    def __init__(self, **entries):
        super().__init__(**entries)
        self.__dict__ = self


squares, attributes, same = Squares({1: 1}), Attributes(a=1), Same(x=1)
attributes.b = same.y = 2
print(squares[4], squares.get(5), squares, 4 in squares, {**squares}, squares | {0: 0}, {0: 0} | squares, {1: 1, 4: 16} == squares)
print(attributes.a, attributes, same, same.x, type(Squares.fromkeys("a")), "{a}".format_map(attributes), "%(a)s" % attributes)
print(json.dumps([squares, stack, p, n, m, s, {s: 1}]))
match stack, squares, n:
    case [0, *rest], {4: sixteen}, int(number):
        print(rest, sixteen, number)


class Bag(set):
    pass


class Frozen(frozenset):
    __slots__ = ()


bag = Bag([1])
bag |= {2}
print(bag, Bag(), Frozen([1]), bag & {2}, {2, 3} - bag, {1} < bag, bag == Frozen([1, 2]), {frozenset([1]): 0}[Frozen([1])], {1}.issubset(bag))
attempt(lambda: setattr(Frozen(), "x", 1))


class Window(deque):
    def __init__(self, size):
        super().__init__(maxlen=size)


class Tree(defaultdict):
    def __init__(self):
        super().__init__(Tree)
        self.label = "tree"


class Recent(OrderedDict):
    def __setitem__(self, key, value):
        super().__setitem__(key, value * 2)
        self.move_to_end(key)


class Tally(Counter):
    pass


window, tree, recent = Window(2), Tree(), Recent(a=1, b=2)
window.extend("abc")
tree["a"]["b"] = 1
recent.update(a=5)
recent.setdefault("c", 1)
print(window, window[0], window == deque("bc"), tree, tree.label, recent, type(recent.copy()), Tally("aab"), Tally("aab")["z"], Tally("a") + Tally("a"))


class Logged(property):
    def __get__(self, instance, owner=None):
        return "logged", super().__get__(instance, owner)


class Holder:
    @Logged
    def x(self):
        return self._x

    @x.setter
    def x(self, value):
        self._x = value


class Vector(namedtuple("Vector", "x y")):
    def __new__(cls, x, y=0):
        self = super().__new__(cls, abs(x), y)
        self.note = "kept"
        return self

    def __eq__(self, other):
        return self.x == other.x


class Slim(namedtuple("Slim", "x")):
    __slots__ = ()

    def __new__(cls, x):
        return tuple.__new__(cls, (x + 1,))


class Numbered(enumerate):
    pass


holder, v = Holder(), Vector(-1)
holder.x = 3
print(holder.x, v, v.x, v.note, v == Vector(1, 5), v._replace(y=2), type(Vector._make([1, 2])), v._asdict(), Slim(1)._replace(x=5), Slim(1), list(Numbered("ab")))


def hot(count):
    total, items, table, cyclic = 0, Stack(limit=50), Squares(), Cyclic([1, 2, 3])
    for i in range(count):
        items.append(i)
        if i % 3 == 0:
            total += items.pop()
        total += table[i % 20] + table.get(i, 0) + len(items) + cyclic[i] + (n + i) + (i < n) + (n == i % 9) + (n * m) + (0.5 + n)
        total = float(total + m)
        for item in p:
            total += item
        if i == count // 2:
            Stack.pop = lambda self: -1
            Int.__add__ = lambda self, other: 0
            Squares.__len__ = lambda self: 0
        total += bool(table) + (i in table)
    return total


print(hot(2000))


# The library takes a subclass wherever it takes the type.
import io, operator, random, statistics

random.seed(s)
print(pow(n, n, Int(7)), "%*d" % (n, 1), bytes(s, "ascii"), deque("ab", n), random.random(), statistics.mean([n, Int(7)]), sep=Name(" | "))
print(io.StringIO(s).read(), io.StringIO().write(s), operator.attrgetter(Name("real"))(1), "a".translate({97: s}), hasattr(n, "__qualname__"))
for mistake in lambda: s + 1, lambda: stack * 1.5, lambda: sum([s], s):
    attempt(mistake)
print(AttributeError("lacking", name="x", obj=1).name)
print(math.log(Int(10**400)), math.ldexp(m, n))
attempt(lambda: type("Clash", (), {"__slots__": ("a",), "a": 1}))
