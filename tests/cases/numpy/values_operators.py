import operator
from fractions import Fraction

import numpy as np


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except Exception as error:
            print(type(error).__name__, error)


class Declines:
    __array_ufunc__ = None

    def __rmul__(self, other):
        return "rmul"

    def __rmatmul__(self, other):
        return "rmatmul"

    def __gt__(self, other):
        return "gt"


class Outranks:
    __array_priority__ = 100

    def __radd__(self, other):
        return "radd"


class Vector:
    def __rmul__(self, factor):
        return factor


np.seterr(all="ignore")
a, x = np.array([[1, 2], [3, 4]]), np.array([0.5, -2.0])
numbers = [np.int8(-7), np.uint8(200), np.int64(3), np.float32(2.5), np.float64(-1.5), np.True_, 2, 0.5, True]
for name in "add sub mul truediv floordiv mod pow lshift and_ xor lt eq".split():
    for left in numbers[:6]:
        row = []
        for right in numbers:
            for pair in (left, right), (right, left):
                try:
                    result = getattr(operator, name)(*pair)
                    row.append(f"{result.dtype.char}{result:.6g}")
                except (TypeError, ValueError) as error:
                    row.append(type(error).__name__[0])
        print(name, *row)
show(
    lambda: a + x,
    lambda: 2 - a,
    lambda: a / 2,
    lambda: 7 // a,
    lambda: a % [2, 3],
    lambda: (1, 2) * a,
    lambda: 2**a,
    lambda: a**2,
    lambda: a**0.5,
    lambda: x**-1,
    lambda: a**-1,
    lambda: (a > 1) ** 2,
    lambda: a << 1,
    lambda: ~a,
    lambda: ~(a > 2),
    lambda: -x,
    lambda: +x,
    lambda: abs(x),
    lambda: divmod(a, 3),
    lambda: divmod(7.5, x),
    lambda: divmod(np.int8(7), 2),
    lambda: a @ x,
    lambda: [1, 1] @ a,
    lambda: x @ x,
    lambda: a + np.array([1, 2, 3]),
    lambda: np.array(2) * 3,
    lambda: -np.array(2.0),
)
show(
    lambda: a == 2,
    lambda: 2 < a,
    lambda: a != [1, 4],
    lambda: a == None,
    lambda: a != "text",
    lambda: a < 2**70,
    lambda: np.uint8(1) > -1,
    lambda: np.uint64(2**63) > np.int64(-1),
    lambda: np.float32(0.1) == 0.1,
    lambda: np.float64(1) == None,
    lambda: np.float64(1) == [1, 2],
    lambda: x < Fraction(1, 4),
    lambda: np.uint8(1) + 300,
    lambda: np.int64(1) + 2**70,
    lambda: np.float64(1) + 2**70,
    lambda: a + None,
    lambda: np.float64(1) + None,
    lambda: "a" + np.int64(1),
    lambda: pow(np.int64(2), 2, 3),
    lambda: np.float64(1) @ np.float64(1),
)
show(
    lambda: [1, 2] * np.int64(2),
    lambda: np.int8(2) * "ab",
    lambda: (1,) * np.float64(2),
    lambda: [1] + np.int64(1),
    lambda: [1, 2] * np.array(2),
    lambda: 1j * np.float64(2),
    lambda: np.float64(2) * 1j,
    lambda: 1.5 * np.complex128(1),
    lambda: np.complex64(1j) * 2.0,
    lambda: np.int64(1) + Fraction(1, 2),
    lambda: Fraction(1, 2) * np.int64(3),
    lambda: np.float64(2) * Vector(),
    lambda: a * Declines(),
    lambda: a @ Declines(),
    lambda: a < Declines(),
    lambda: np.float64(1) * Declines(),
    lambda: a + Outranks(),
)

b = alias = np.array([1.0, 2.0])
b += 1
b *= x
b **= 2
b @= a
print(alias, b is alias)
items = [1, 2]
items += x
print(repr(items))
show(
    lambda: operator.iadd(a, 0.5),
    lambda: operator.itruediv(a, 2),
    lambda: operator.iadd(b, a),
    lambda: operator.imul(a, Declines()),
    lambda: operator.iadd(np.array(1), 1),
    lambda: operator.imatmul(b, b),
)
