import numba
import numpy as np
from numba import float64, guvectorize, int32, int64, jit, njit, prange, types, vectorize
from numba.experimental import jitclass
from numba.typed import Dict, List


@njit
def square(x):
    """Squares."""
    return x * x


@njit(float64[:, ::1](int64), cache=True, fastmath=True)
def table(n):
    out = np.zeros((n, n))
    for i in prange(n):
        for j in range(n):
            out[i, j] = square(i) - j
    return out


@jit("float64(float64[:])", nopython=True, parallel=True)
def total(a):
    s = 0.0
    for i in numba.prange(len(a)):
        s += a[i]
    return s


def plain(x):
    return x + 1


print(square(3), square.__name__, square.__doc__, table(3), total(np.arange(3000.0)), njit(plain) is plain)
print(jit([int64(int64), (float64,)], locals={"x": int32})(plain)(1), njit()(plain)(2), float64(3), int32(7.9))
print(float64[:], int32[:, ::1], float64[::1, :], types.void(float64, int64), types.UniTuple(int64, 2))
print(numba.typeof(1.5), numba.typeof(np.zeros((2, 2), "i4")), numba.typeof((1, 2)), numba.from_dtype(np.dtype("u1")))


@jitclass([("value", float64), ("history", float64[:])])
class Counter:
    def __init__(self, n):
        self.value = 0.0
        self.history = np.zeros(n)

    @property
    def size(self):
        return self.history.size

    def add(self, i):
        self.value += i
        self.history[i] = self.value


counter = Counter(3)
for i in range(3):
    counter.add(i)
print(counter.history, counter.size)

items, index = List.empty_list(int64), Dict.empty(key_type=types.unicode_type, value_type=float64[:])
items.append(4)
index["k"] = np.ones(2)
print(items, index, List([1, 2]), List(), Dict())
numba.set_num_threads(1)
print(numba.get_num_threads())


@vectorize(["int32(int32, int32)", float64(float64, float64)])
def larger(a, b):
    return a if a > b else b


@vectorize
def halve(x):
    return x / 2


small = np.array([1, 5, 3], "i4")
print(repr(larger(small, small[::-1])), repr(larger(small, [[2.5], [4]])), repr(larger(1.0, 2.0)), halve(small))
print([larger(small[0], 2) for _ in range(2)], [larger(1, 2.5) for _ in range(2)], repr(halve(3)))
print(larger.reduce(small), larger.accumulate(small), larger(small, small, out=np.zeros(3)))


@guvectorize([(float64[:], float64, float64[:])], "(n),()->(n)")
def shift(x, by, out):
    for i in range(x.shape[0]):
        out[i] = x[i] + by


@guvectorize(["void(int64[:], int64[:])"], "(n)->()")
def spread(x, out):
    out[0] = x[-1] - x[0]


grid = np.arange(6).reshape(2, 3)
print(shift(grid, [10, 20]), repr(spread(grid)), repr(spread(small)))
try:
    larger(1j, 2)
except TypeError as error:
    print("TypeError")
