"""Views that turn an array or give it more axes."""

import numpy as np
from numpy._composing import checked_axis, one_or_all, with_rank

__all__ = [
    "atleast_1d", "atleast_2d", "atleast_3d", "broadcast_arrays", "flipud", "fliplr", "rot90", "rollaxis",
    "matrix_transpose",
]


def atleast_1d(*arys):
    return one_or_all([with_rank(np.asarray(a), 1) for a in arys])


def atleast_2d(*arys):
    return one_or_all([with_rank(np.asarray(a), 2) for a in arys])


def atleast_3d(*arys):
    planes = [with_rank(np.asarray(a), 2) for a in arys]
    return one_or_all([a[:, :, None] if a.ndim == 2 else a for a in planes])


def broadcast_arrays(*args, subok=False):
    arrays = [np.asarray(a) for a in args]
    shape = np.broadcast_shapes(*[a.shape for a in arrays])
    return tuple([a if a.shape == shape else np.broadcast_to(a, shape) for a in arrays])


def flipud(m):
    m = np.asarray(m)
    if m.ndim < 1:
        raise ValueError("Input must be >= 1-d.")
    return m[::-1]


def fliplr(m):
    m = np.asarray(m)
    if m.ndim < 2:
        raise ValueError("Input must be >= 2-d.")
    return m[:, ::-1]


def rot90(m, k=1, axes=(0, 1)):
    m, axes = np.asarray(m), tuple(axes)
    if len(axes) != 2:
        raise ValueError("len(axes) must be 2.")
    first, second = axes
    if abs(first - second) in (0, m.ndim):
        raise ValueError("Axes must be different.")
    if min(axes) < -m.ndim or max(axes) >= m.ndim:
        raise ValueError(f"Axes={axes} out of range for array of ndim={m.ndim}.")
    turns = k % 4
    if turns == 0:
        return m[:]
    if turns == 2:
        return np.flip(m, axes)
    return np.flip(m, second if turns == 1 else first).swapaxes(first, second)


def rollaxis(a, axis, start=0):
    axis = checked_axis(axis, a.ndim)
    if not -a.ndim <= start <= a.ndim:
        wanted = f"{-a.ndim} <= start < {a.ndim + 1}"
        raise np.exceptions.AxisError(f"'start' arg requires {wanted}, but {start} was passed in")
    before = start + a.ndim if start < 0 else start
    return np.moveaxis(a, axis, before - 1 if before > axis else before)


def matrix_transpose(x, /):
    x = np.asarray(x)
    if x.ndim < 2:
        raise ValueError(f"Input array must be at least 2-dimensional, but it is {x.ndim}")
    return x.swapaxes(-1, -2)
