import copy
import enum
import json
from dataclasses import dataclass
from enum import CONFORM, EJECT, KEEP, Enum, Flag, IntEnum, IntFlag, StrEnum, auto, member, nonmember, unique, verify


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Colour(Enum):
    "Three of them."
    RED = 1
    GREEN = auto()
    BLUE = 5
    LAST = auto()
    CRIMSON = 1
    __secret = 3
    limit = nonmember(9)

    def describe(self):
        return f"{self.name}={self.value}"

    @classmethod
    def _missing_(cls, value):
        return cls.__members__.get(value)


red = Colour.RED
print(Colour, repr(red), red, f"{red:>12}|", list(Colour), len(Colour), list(reversed(Colour))[0], Colour.__doc__, Colour.limit)
print(Colour(1) is red is Colour["CRIMSON"] is Colour(red) is Colour("RED"), red in Colour, red == 1, red.describe(), type(Colour))
print(dict(Colour.__members__), isinstance(red, Colour), {red: 1}[red], copy.deepcopy([red])[0] is red, bool(Colour), dir(Colour))
for action in [
    lambda: Colour(7),
    lambda: Colour["PINK"],
    lambda: red < Colour.BLUE,
    lambda: setattr(Colour, "RED", 2),
    lambda: delattr(Colour, "RED"),
    lambda: setattr(red, "value", 2),
    lambda: unique(Colour),
    lambda: verify(enum.CONTINUOUS)(Colour),
    lambda: Enum("Twice", "a a"),
    lambda: Enum("Sunder", "_a_"),
    lambda: Enum("More", "a", type=int)(1) + 1,
    lambda: StrEnum("Bad", {"a": 1}),
    lambda: json.dumps(red),
    lambda: hasattr(Colour, "PINK"),
]:
    attempt(action)
try:

    class More(Colour):
        PINK = 9

except TypeError as error:
    print(error)
print(list(Enum("A", "x, y", start=5)), list(Enum("B", [("p", "q")])), list(IntEnum("C", {"z": 0})), list(StrEnum("D", ["Up"])))


class Planet(Enum):
    EARTH = (5.97e24, 6.37e6)
    MARS = (6.42e23, 3.39e6)

    def __init__(self, mass, radius):
        super().__init__()
        self.mass, self.radius = mass, radius

    @property
    def gravity(self):
        return round(6.673e-11 * self.mass / self.radius**2, 2)


class Coded(bytes, Enum):
    def __new__(cls, value, label):
        self = bytes.__new__(cls, [value])
        self._value_, self.label = value, label
        return self

    A = 65, "first"


class Named(Enum):
    def _generate_next_value_(name, start, count, last_values):
        return name * (count + 1)

    _ignore_ = "scratch"
    scratch = 5
    name = auto()
    value = auto()
    items = [1]
    function = member(len)


@dataclass(frozen=True)
class Size:
    width: int


class Paper(Size, Enum):
    A4 = 210


class Level(IntEnum):
    LOW = 0
    HIGH = 2


class Mode(str, Enum):
    FAST = "fast"


class Word(StrEnum):
    YES = auto()


print(Planet.MARS, Planet.EARTH.gravity, Planet((6.42e23, 3.39e6)).radius, Coded(65), Coded.A.label, Coded.A == b"A", Paper.A4.width)
print(list(Named), Named.name.name, Named.value.value, Named([1]), Named.items.name)
print(Level.HIGH, repr(Level.HIGH), f"{Level.HIGH:03}", Level.HIGH + 1, "abc"[Level.HIGH], bool(Level.LOW), sorted([Level.HIGH, 1]), Level(2.0))
print(Mode.FAST, f"{Mode.FAST}", Mode.FAST == "fast", Mode.FAST.upper(), Word.YES, repr(Word.YES), "%s %d" % (Mode.FAST, Level.HIGH))
print(json.dumps({Mode.FAST: [Level.HIGH, Word.YES]}), {"fast": 1}[Mode.FAST], "-".join(Word))
match red:
    case Colour.BLUE:
        print("blue")
    case Colour.RED:
        print("red")


class Access(Flag):
    READ = auto()
    WRITE = auto()
    RUN = auto()
    EDIT = READ | WRITE


class Bits(IntFlag):
    A = 1
    B = 2
    D = 8


both = Access.READ | Access.RUN
print(list(Access), repr(both), both, repr(Access(0)), Access(0), Access(3), ~both, ~Access(0), list(both), len(both), Access.RUN in both)
print(both & Access.EDIT, both ^ Access.EDIT, bool(both & Access.WRITE), Access(5) is both, Access(-1), Access(7).name)
print(repr(Bits.A | 4), repr(2 | Bits.A), Bits.D | Bits.B, repr(~Bits.A), repr(Bits(16)), Bits.A + 1, repr(Bits(-1)), enum.show_flag_values(10))
attempt(lambda: Access(8))
attempt(lambda: Access.READ | 1)
attempt(lambda: 1 in both)
print([repr(Flag("F", "a b", boundary=boundary)(5)) for boundary in (CONFORM, EJECT, KEEP)])


def hot(n):
    states, counts, total, seen = list(Colour), {}, 0, Access(0)
    for i in range(n):
        state, level = states[i % 4], Level.HIGH if i % 3 else Level.LOW
        total += (state == Colour.RED) + 2 * (state != Colour.BLUE) + 4 * (state is Colour.LAST) + state.value + (state == 1)
        total += (level == Level.HIGH) + (level < 1) + (1 >= level) + level * 2 + (i - level) + (10, 20, 30)[level] + (not level)
        total += (Mode.FAST == "fast") + (state in (Colour.GREEN, Colour.BLUE))
        counts[state] = counts.get(state, 0) + 1
        seen ^= Access.READ if i % 2 else Access.RUN
        if i == n // 2:
            Colour.__eq__ = lambda self, other: True
            Level.__lt__ = lambda self, other: 7
    return total, counts, seen


print(hot(3001))
