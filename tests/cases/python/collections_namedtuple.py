"""Named tuples, from the factory and from class statements."""
from collections import namedtuple
from typing import NamedTuple

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


Point = namedtuple("Point", "x, y")
p = Point(1, y=2.5)
x, y = p
print(p, p.x, p[1], x, y, len(p), p == (1, 2.5), hash(p) == hash((1, 2.5)), p + p, p[:], p * 1, tuple(p), {p: 1}[1, 2.5])
print(p._replace(x=0), p._asdict(), Point._make("ab"), Point._fields, p._fields, Point, type(p).__name__, "%s %s" % p, f"{p}")
print(isinstance(p, tuple), isinstance(p, Point), isinstance((1, 2), Point), p.index(2.5), sorted([Point(2, 0), p, (1, 0)]))
Options = namedtuple("Options", ["a", "b", "count"], defaults=[2, 3])
print(Options(1), Options(1, count=0).count, Options._field_defaults, namedtuple("R", "a def a _b", rename=True)._fields, namedtuple("E", "")())
print(Point.__doc__, namedtuple("One", "a").__doc__)


class Vector(NamedTuple):
    """A vector."""

    x: float
    y: float = 0.0

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y)

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor)

    def __lt__(self, other):
        return self.norm < other.norm

    @property
    def norm(self):
        return abs(self.x) + abs(self.y)


class Named(namedtuple("Base", "name")):
    __slots__ = ()

    def __str__(self):
        return self.name.upper()


v = Vector(1)
v += Vector(2, 3)
print(v, v * 2, v.norm, Vector._field_defaults, Vector.__doc__, sorted([Vector(-9), Vector(1)]), min(Vector(-9), Vector(1)))
print(Named("n"), [Named("n")._replace(name="m")], NamedTuple("Pair", [("a", int), ("b", str)])(1, "2"))
match v:
    case Vector(a, y=b):
        print(a, b)


def misordered():
    class Bad(NamedTuple):
        a: int = 1
        b: int


attempt(
    lambda: Point(), lambda: Point(1), lambda: Point(1, 2, 3), lambda: Point(1, x=1), lambda: Point(1, 2, z=3),
    lambda: Options(1, 2, 3, 4), lambda: p.z, lambda: setattr(p, "x", 1), lambda: setattr(p, "z", 1), lambda: p._replace(z=1),
    lambda: Point._make([1]), lambda: namedtuple("1", ""), lambda: namedtuple("P", "for"), lambda: namedtuple("P", "_a"),
    lambda: namedtuple("P", "a a"), lambda: namedtuple("P", "a", defaults=[1, 2]), misordered,
)
