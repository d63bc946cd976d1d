"""The names that the array API standard gives to functions that NumPy has elsewhere."""

import numpy as np

__all__ = ["cross", "diagonal", "matmul", "matrix_transpose", "outer", "tensordot", "trace", "vecdot"]


def cross(x1, x2, /, *, axis=-1):
    first, second = np.shape(x1)[axis], np.shape(x2)[axis]
    if (first, second) != (3, 3):
        raise ValueError(
            "Both input arrays must be (arrays of) 3-dimensional vectors, "
            f"but they are {first} and {second} dimensional instead."
        )
    return np.cross(x1, x2, axis=axis)


def diagonal(x, /, *, offset=0):
    return np.diagonal(x, offset, -2, -1)


def matmul(x1, x2, /):
    return np.matmul(x1, x2)


def matrix_transpose(x, /):
    return np.asarray(x).mT


def outer(x1, x2, /):
    first, second = np.ndim(x1), np.ndim(x2)
    if (first, second) != (1, 1):
        raise ValueError(f"Input arrays must be one-dimensional, but they are x1.ndim={first} and x2.ndim={second}.")
    return np.outer(x1, x2)


def tensordot(x1, x2, /, *, axes=2):
    return np.tensordot(x1, x2, axes)


def trace(x, /, *, offset=0, dtype=None):
    return np.trace(x, offset, -2, -1, dtype)


def vecdot(x1, x2, /, *, axis=-1):
    return np.vecdot(x1, x2, axis=axis)
