import array
import collections
from fractions import Fraction

import numpy as np


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except Exception as error:
            print(type(error).__name__, error)


class Wrapped:
    def __array__(self, dtype=None, copy=None):
        return np.array([1, 2], "f4")


class Squares:
    def __len__(self):
        return 3

    def __getitem__(self, index):
        return range(3)[index] ** 2


Point = collections.namedtuple("Point", "x y")
a = np.array([[1, 2, 3], [4, 5, 6]])
show(
    lambda: np.array([]),
    lambda: np.array([[], []]),
    lambda: np.array(3),
    lambda: np.array(True),
    lambda: np.array([True, 2]),
    lambda: np.array([True, 2.5]),
    lambda: np.array([1, 2j]),
    lambda: np.array([1, 2**63]),
    lambda: np.array([2**63]),
    lambda: np.array([2**70], float),
    lambda: np.array([np.float32(1), 1.0]),
    lambda: np.array([np.int8(1), np.uint8(1)]),
    lambda: np.array([np.float32(1), True]),
    lambda: np.array(((1, 2), [3.5, 4])),
    lambda: np.array([a, a * 0.5]),
    lambda: np.array([a[0], (7, 8, 9), range(3)]),
    lambda: np.array([np.array(1), 2.0]),
    lambda: np.array([np.array([], int)]),
    lambda: np.array([Point(1, 2), Point(3, 4)]),
)
show(
    lambda: np.array(range(5, 0, -2)),
    lambda: np.array(range(0)),
    lambda: np.array(collections.deque([1, 2])),
    lambda: np.array(array.array("f", [1, 2])),
    lambda: np.array(bytearray(b"ab")),
    lambda: np.array(Wrapped()),
    lambda: np.array([Wrapped(), Wrapped()]),
    lambda: np.array(Squares()),
    lambda: np.array([Fraction(1, 4)], float),
)
show(
    lambda: np.array([[1], [1, 2]]),
    lambda: np.array([1, [2]]),
    lambda: np.array([[2], 1]),
    lambda: np.array([[1, 2], [3, [4]]]),
    lambda: np.array([a, a[0]]),
    lambda: np.array([a, a.T]),
    lambda: np.array([[], 1]),
    lambda: np.array([[], [1]]),
    lambda: np.array([[[]], []]),
)
show(
    lambda: np.array([300], np.uint8),
    lambda: np.array([-1], np.uint64),
    lambda: np.array([np.int64(300)], np.uint8),
    lambda: np.array([np.int64(300)], np.int8),
    lambda: np.array(np.int64(300), np.int8),
    lambda: np.array([1.9, -1.9], int),
    lambda: np.array([np.nan], int),
    lambda: np.array([1e30], int),
    lambda: np.array([1j], float),
    lambda: np.array([["1.5", " 2e3"]], float),
    lambda: np.array(["12"], int),
    lambda: np.array(["1.5"], int),
    lambda: np.array(["x"], float),
    lambda: np.array([None], float),
    lambda: np.array([None], int),
    lambda: np.array([0, 2, 0.5], bool),
    lambda: np.array([{}], float),
    lambda: np.array([True, False], float),
)
show(
    lambda: np.asarray(a) is a,
    lambda: np.array(a) is a,
    lambda: np.array(a, copy=None) is a,
    lambda: np.asarray(a, float) is a,
    lambda: np.array(a.T).strides,
    lambda: np.array(a.T, order="C").strides,
    lambda: np.array([[1, 2], [3, 4]], order="F").strides,
    lambda: np.array(1, ndmin=3),
    lambda: np.array(a, ndmin=3).strides,
    lambda: np.array([1], bogus=1),
)
show(
    lambda: a.tolist(),
    lambda: np.array(2.5).tolist(),
    lambda: np.array([1j, 2]).tolist(),
    lambda: np.array([0.1], "f4").tolist(),
    lambda: np.array([2**64 - 1, 1], "u8").tolist(),
    lambda: np.array([[], []]).tolist(),
    lambda: a.item(4),
    lambda: a.item(-1),
    lambda: a.item(1, 0),
    lambda: a.item((0, 1)),
    lambda: a.item(),
    lambda: a.item(9),
    lambda: a.item(1, 1, 1),
)

loop = []
loop.append(loop)
try:
    np.array(loop)
except ValueError:
    print("a list that holds itself is refused")


class Level(int):
    pass


class Row(list):
    pass


class Text(str):
    pass


show(
    lambda: np.array([Level(1), 2]),
    lambda: np.array([Row([1.5, 2]), Row([3, 4])]),
    lambda: np.array([Text("12")], float),
    lambda: a[Level(1), Row([0, 2])],
    lambda: np.float32(Level(2)),
)
