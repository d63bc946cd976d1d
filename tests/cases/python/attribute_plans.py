# Each kind of attribute, reached from a hot site, and then changed into another kind under it.
import math
from collections import namedtuple
from dataclasses import FrozenInstanceError, dataclass

TURNS = 300


def attempt(action, *args):
    try:
        return action(*args)
    except (AttributeError, TypeError) as error:
        return type(error).__name__


class Base:
    def m(self):
        return "base"


class Thing(Base):
    m = 0


def show(value):
    return value() if callable(value) else value


def read(thing):
    return show(thing.m)


def call(thing):
    return thing.m()


def read_through_class():
    return Thing.m


def write(thing, value):
    thing.m = value
    return thing.m


def noted(self, value):
    self.note = value


KINDS = [
    1,
    2.5,
    lambda self: "method",
    lambda self: "another method",
    "text",
    staticmethod(lambda: "static"),
    classmethod(lambda cls: cls.__name__),
    property(lambda self: "getter"),
    property(lambda self: self.__dict__.get("note"), noted),
    property(None, noted),
    3,
]
shadowed = Thing()
shadowed.m = "own"
for kind in KINDS + [None]:
    if kind is None:
        del Thing.m
    else:
        Thing.m = kind
    for turn in range(TURNS):
        row = [attempt(read, Thing()), attempt(call, Thing()), attempt(read, shadowed), attempt(write, Thing(), turn)]
        row.append(type(read_through_class()).__name__)
    print(row)


def bump(cls, value):
    cls.count = value


class Counter:
    count = 0


def count_of(counter):
    return show(counter.count)


for value in [1, 2, 0.5, lambda self: "bound", 4]:
    for _ in range(TURNS):
        bump(Counter, value)
        seen = count_of(Counter())
    print(seen, attempt(bump, int, value))


class Loose:
    pass


def missing(thing):
    return thing.absent


def store(thing, value):
    thing.x = value
    return attempt(lambda: thing.x)


for hook in [None, lambda self, name: name * 2, lambda self, name: len(name)]:
    if hook:
        Loose.__getattr__ = hook
    print([attempt(missing, Loose()) for _ in range(TURNS)][-1])
del Loose.__getattr__
for hook in [None, lambda self, name, value: None, lambda self, name, value: object.__setattr__(self, name, -value)]:
    if hook:
        Loose.__setattr__ = hook
    print([store(Loose(), turn) for turn in range(TURNS)][-1])


class Narrow:
    __slots__ = ["x"]


class Closed:
    __slots__ = {"y": "only this"}


print([[attempt(store, cls(), turn) for cls in (Narrow, Closed, object)] for turn in range(TURNS)][-1])


@dataclass(frozen=True)
class Fixed:
    x: int


class Extended(Fixed):
    pass


def label(thing, value):
    try:
        thing.label = value
        thing.x = value
    except FrozenInstanceError as error:
        return str(error), getattr(thing, "label", None)


print([[label(cls(turn), turn) for cls in (Fixed, Extended)] for turn in range(TURNS)][-1])


class Point(namedtuple("Point", "x y")):
    unit = "m"

    def total(self):
        return self.x + self.y

    @property
    def swapped(self):
        return Point(self.y, self.x)

    @classmethod
    def square(cls, side):
        return cls(side, side)


for turn in range(TURNS):
    point = Point(turn, 1)
    row = point.total(), point.swapped, point.unit, point.square(2), Point.square(3), point.count(1), point._fields
print(row)


class Child(Base):
    def __init__(self):
        super().__init__()

    def m(self):
        proxy = super()
        return super().m(), proxy.m(), super().__class__.__name__


print([Child().m() for _ in range(TURNS)][-1])
Base.m = classmethod(lambda cls: cls.__name__)
print([Child().m() for _ in range(TURNS)][-1])


def extra():
    return math.extra


for value in [1, None, 2, 3]:
    if value is None:
        del math.extra
    else:
        math.extra = value
    print([attempt(extra) for _ in range(TURNS)][-1])


def parts(number):
    return number.real, number.imag


print([parts(complex(turn, 2)) for turn in range(TURNS)][-1], [parts(turn) for turn in range(TURNS)][-1])
for turn in range(TURNS):
    parts.calls = turn
    row = parts.calls, parts.__name__, Thing.__name__, Thing().__class__.__name__
print(row)


class Gauge:
    __slots__ = (name for name in ["total"])

    def __init__(self):
        self.total = 0

    @property
    def level(self):
        return self.total

    @level.setter
    def level(self, value):
        self.total += value
        if value == -1:
            raise TypeError
        return "ignored"


def fill(gauge, values):
    refused = 0
    for value in values:
        try:
            gauge.level = value
        except TypeError:
            refused += 1
    return gauge.level, refused


# The setter is inlined, and then overflows, changes its type and throws part of the way through.
for last in [1, 2**63, 0.5, -1, None]:
    print(fill(Gauge(), [1] * TURNS + [last, 2]))
