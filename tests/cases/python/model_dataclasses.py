def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


import dataclasses
import json
from dataclasses import KW_ONLY, InitVar, asdict, astuple, dataclass, field, fields, is_dataclass, replace
from typing import ClassVar


@dataclass
class Item:
    name: str
    price: float = 1.5
    tags: list = field(default_factory=list)
    serial: int = field(default=0, repr=False, compare=False)
    made: ClassVar[int] = 0


@dataclass(order=True, frozen=True)
class Version:
    major: int
    minor: int = 0


@dataclass
class Scaled(Item):
    factor: InitVar[int] = 2
    total: float = field(init=False)
    _: KW_ONLY
    unit: str = "m"

    def __post_init__(self, factor):
        self.total = self.price * factor


@dataclass(frozen=True, slots=True)
class Cached:
    value: int
    double: int = field(init=False)

    def __post_init__(self):
        object.__setattr__(self, "double", self.value * 2)


@dataclass(eq=False)
class Node:
    next: "Node" = None


item = Item("a")
item.tags.append(Version(1))
print(item, Item("a"), item == Item("a", 1.5, [Version(1)], 9), item != 1, Item.price, hasattr(Item, "tags"))
print(Scaled("b", 2.0, [], 0, 5, unit="cm"), Scaled.__match_args__, [each.name for each in fields(Scaled)], Cached(2))
print(sorted([Version(2), Version(1, 5), Version(1)]), Version(1) <= Version(1), len({Version(1), Version(1, 0)}))
print(asdict(item), astuple(item), replace(item, price=3), is_dataclass(Item), is_dataclass(item), is_dataclass(1))
print(hash(Version(1, 2)) == hash((1, 2)), fields(Item)[0].default is dataclasses.MISSING, Node() == Node())
node = Node()
node.next = node
print(node)
match Version(3, 4):
    case Version(major, minor):
        print(major, minor)


def bad_order():
    @dataclass
    class Bad:
        a: int = 1
        b: int


def bad_default():
    @dataclass
    class Bad:
        a: list = []


def bad_field():
    @dataclass
    class Bad:
        a = field()


def bad_heir():
    @dataclass
    class Bad(Version):
        pass


for action in (
    bad_order, bad_default, bad_field, bad_heir, Item, lambda: Item(1, 2, 3, 4, 5), lambda: hash(item), lambda: item < item,
    lambda: Version(1) < 1, lambda: setattr(Version(1), "major", 2), lambda: setattr(Version(1), "other", 2),
    lambda: delattr(Version(1), "major"), lambda: replace(item, nothing=1), lambda: asdict(1),
):
    attempt(action)

refused = 0
for number in range(300):
    version = Version(number)
    try:
        version.minor = 1
    except dataclasses.FrozenInstanceError:
        refused += 1
print(refused)
print(json.dumps(item, default=lambda value: value.__dict__))


def named_like_a_builtin():
    @dataclass(frozen=True)
    class type:
        hash: int

    return type(1) == type(1), len({type(1), type(1)})


print(named_like_a_builtin())
