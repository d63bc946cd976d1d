from collections import defaultdict, deque, namedtuple


class Point:
    __match_args__ = ("x", "y")

    def __init__(self, x, y):
        self.x, self.y = x, y


class Colour:
    RED = "red"


Pair = namedtuple("Pair", "left right")


def describe(value):
    match value:
        case None | True:
            return "singleton"
        case 0 | -1 | 2.5 | 1 + 2j | "a" "b" | b"c":
            return "literal"
        case Colour.RED:
            return "value"
        case int(n) | float(n) if n > 100:
            return f"big {n}"
        case int():
            return "int"
        case Pair(left, right=0):
            return f"pair {left}"
        case []:
            return "empty"
        case [only]:
            return f"one {only}"
        case (1 | 2 as first, [inner, *_]):
            return f"nested {first} {inner}"
        case ["skip", *_, second_last, last]:
            return f"ends {second_last} {last}"
        case first, *middle, last:
            return f"many {first} {middle} {last}"
        case {"kind": "a", "size": size, **rest}:
            return f"mapping {size} {rest}"
        case {}:
            return "any mapping"
        case Point(0, 0):
            return "origin"
        case Point(x, y=0) | Point(0, x):
            return f"axis {x}"
        case Point(z=_):
            return "never"
        case Point() as point:
            return f"point {point.x}"
        case str(text):
            return f"text {text}"
        case _:
            return "other"


empty = defaultdict(int, a=1, b=2)
for value in (
    None, True, 1, False, -1, 2.5, 1 + 2j, "ab", b"c", "red", 101, 200.5, 3.5, Pair(1, 0), Pair(1, 1), (), [7],
    range(1), deque([8]), (2, [3, 4]), (2, "xy"), ["skip", 1, 2, 3], [1, 2, 3, 4], {"kind": "a", "size": 1, "x": 2},
    {"kind": "b", "size": 1}, empty, Point(0, 0), Point(3, 0), Point(0, 4), Point(1, 1), "xyz", b"xy", {1}, iter([]),
):
    print(describe(value))
print(dict(empty))

# A pattern that fails binds nothing; one whose guard fails has bound its names.
a = b = "unset"
match 1, 2:
    case a, 3:
        pass
    case (_, b) if b > 5:
        pass
print(a, b)

for case in range(4):
    match (match := case):
        case 0:
            continue
        case 2:
            break
        case case:
            match [case]:
                case [inner]: print("inner", inner)
print(match, case)


def attempt(action):
    try:
        action()
    except (TypeError, ValueError) as error:
        print(error)


@attempt
def too_many():
    match Point(1, 2):
        case Point(_, _, _): pass


@attempt
def none_allowed():
    match Colour():
        case Colour(_): pass


@attempt
def twice():
    match Point(1, 2):
        case Point(_, x=_): pass


@attempt
def not_a_class():
    match 1:
        case describe(): pass


@attempt
def repeated_key():
    match {"red": 1, "blue": 2}:
        case {Colour.RED: _, "red": _}: pass
