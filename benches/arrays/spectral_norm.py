# Largest singular value of an implicit matrix by power iteration. Size: its order.
import math
import sys

import numpy as np
from numba import njit


@njit
def entry(i, j):
    return 1.0 / ((i + j) * (i + j + 1) // 2 + i + 1)


@njit
def times(v):
    out = np.zeros(len(v))
    for i in range(len(v)):
        s = 0.0
        for j, x in enumerate(v):
            s += entry(i, j) * x
        out[i] = s
    return out


@njit
def times_transposed(v):
    out = np.zeros(len(v))
    for i in range(len(v)):
        s = 0.0
        for j, x in enumerate(v):
            s += entry(j, i) * x
        out[i] = s
    return out


@njit
def dot(u, v):
    s = 0.0
    for a, b in zip(u, v):
        s += a * b
    return s


def main(n):
    v = np.ones(n)
    length = 0.0
    for _ in range(20):
        w = times_transposed(times(v))
        length = math.sqrt(dot(w, w))
        v = w / length
    print(f"norm {math.sqrt(length):.9f} vector sum {v.sum():.9f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
