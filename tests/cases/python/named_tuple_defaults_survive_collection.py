# While a named tuple's fields are listed, script code takes away every other reference to its defaults.
from typing import NamedTuple


def make_garbage():
    for turn in range(60):
        [[turn, "garbage"] for _ in range(20)]
        bytes(200_000)


class Record(NamedTuple):
    a: list = [0, "default"]
    b: list = [1, "default"]
    c: list = [2, "default"]
    d: list = [3, "default"]


class Annotations:
    def __iter__(self):
        for name in "abcd":
            setattr(Record, name, None)
        make_garbage()
        return iter("abcd")


for index, name in enumerate("abcd"):
    setattr(Record, name, [index, "default"])
Record.__annotations__ = Annotations()
Record.__init_subclass__()
make_garbage()
print(tuple(Record()))
