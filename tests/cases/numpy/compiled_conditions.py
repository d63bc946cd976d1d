# Compiled code tests a chain of operations once, but each must still be reported, on its own line and in order.
import warnings

import numpy as np


def show(message, category, filename, lineno, file=None, line=None):
    print(f"line {lineno}: {message}")


warnings.showwarning = show


def chain(a, out):
    for i in range(len(a)):
        square = a[i] * a[i]
        damped = 1.0 / (square + 1.0)
        out[i] = damped - np.sqrt(a[i]) + 1.0 / a[i]


def total(a):
    s = 0.0
    for i in range(len(a)):
        s += a[i] / 0.75 / (i + 1.0) * (i + 1.0)
    return s


def scale(a, out):
    for i in range(len(a)):
        out[i] = a[i] * 1e10 + 1.0


def with_item(position, value):
    a = np.ones(20)
    a[position] = value
    return a


out = np.zeros(20)
for value in [2.0, 2.0, 2.0, 2.0, 1e200, -1.0, 0.0, np.inf, np.nan, 1e200]:
    chain(with_item(7, value), out)
    print(value, out[6:9])
for value in [2.0, 2.0, 2.0, 2.0, 1e308, np.inf]:
    print(total(with_item(slice(5, 7), value)))
for value in [2.0, 2.0, 2.0, 2.0, 1e300]:
    out = np.zeros(20)
    try:
        with np.errstate(over="raise"):
            scale(with_item(6, value), out)
    except FloatingPointError as error:
        print(error, np.count_nonzero(out))


def shrink(a):
    return a[0] * a[0]


for turn in range(8):
    with np.errstate(under="warn" if turn == 6 else "ignore"):
        print(shrink(np.array([1e-200])))


def scramble(x, turns):
    for _ in range(turns):
        x = x * 1103515245 + 12345
    return x


print(scramble(np.int32(1), 30), scramble(np.int32(2), 30))
try:
    with np.errstate(over="raise"):
        scramble(np.int32(3), 30)
except FloatingPointError as error:
    print(error)
print(scramble(np.int32(4), 30))
warnings.simplefilter("always")
print(scramble(np.int32(5), 2))


def shortest(d):
    n = len(d)
    for k in range(n):
        for i in range(n):
            for j in range(n):
                d[i, j] = min(d[i, j], d[i, k] + d[k, j])
    return d


roads = np.full((4, 4), np.inf)
roads[0, 1] = roads[1, 2] = 1.5
print(shortest(roads.copy())[0])
roads[3, 3] = -np.inf
print(shortest(roads[2:, 2:])[0])
