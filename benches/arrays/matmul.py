# Dense matrix product with the textbook triple loop. Size: order of the matrices.
import sys

import numpy as np
from numba import njit


@njit
def make_matrix(n, p, q):
    m = np.zeros((n, n))
    for i in range(n):
        for j in range(n):
            m[i, j] = (i * p + j * q) % 101 / 101.0 - 0.45
    return m


@njit
def matmul(a, b):
    n = len(a)
    c = np.zeros((n, n))
    for i in range(n):
        for j in range(n):
            s = 0.0
            for k in range(n):
                s += a[i, k] * b[k, j]
            c[i, j] = s
    return c


@njit
def summarise(c):
    trace = 0.0
    for i in range(len(c)):
        trace += c[i, i]
    total = 0.0
    for row in c:
        for x in row:
            total += abs(x)
    return trace, total


def main(n):
    trace, total = summarise(matmul(make_matrix(n, 7, 13), make_matrix(n, 17, 5)))
    print(f"trace {trace:.6f} abs sum {total:.6f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
