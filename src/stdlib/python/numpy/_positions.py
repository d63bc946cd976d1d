"""Walking, finding and converting the positions of items."""

import math
from itertools import product

import numpy as np
from numpy._composing import checked_axis, is_integral, lengths_in, lying_along

__all__ = [
    "ndindex", "ndenumerate", "argwhere", "flatnonzero", "unravel_index", "ravel_multi_index", "take_along_axis",
    "put_along_axis",
]


class Walk:
    # A `for` loop gets the built-in iterator itself, and pays for no method call.
    def __iter__(self):
        return self._steps

    def __next__(self):
        return next(self._steps)


class ndindex(Walk):
    __module__ = "numpy"

    def __init__(self, *shape):
        if len(shape) == 1 and isinstance(shape[0], tuple):
            shape = shape[0]
        if any(length < 0 for length in shape):
            raise ValueError("negative dimensions are not allowed")
        self._steps = product(*map(range, shape))


class ndenumerate(Walk):
    __module__ = "numpy"

    def __init__(self, arr):
        arr = np.asarray(arr)
        self._steps = zip(ndindex(arr.shape), arr.flat)


def argwhere(a):
    a = np.asarray(a)
    if a.ndim == 0:
        return np.empty((1 if a else 0, 0), np.intp)
    return np.array(a.nonzero()).T


def flatnonzero(a):
    return np.ravel(a).nonzero()[0]


def fastest_first(rank, order):
    if order not in ("C", "F", "c", "f", None):
        raise ValueError("only 'C' or 'F' order is permitted")
    return range(rank) if order in ("F", "f") else range(rank - 1, -1, -1)


def as_positions(values):
    positions = np.asarray(values)
    if positions.dtype.kind in "biu":
        return positions.astype(np.intp, copy=False)
    if positions.size == 0 and positions is not values:
        raise TypeError(
            "indices must be integral: the provided empty sequence was inferred as float. "
            "Wrap it with 'np.array(indices, dtype=np.intp)'"
        )
    raise TypeError("only int indices permitted")


def unravel_index(indices, shape, order="C"):
    shape = lengths_in(shape)
    size = math.prod(shape)
    if size >= 2**63:
        raise ValueError(
            "dimensions are too large; arrays and shapes with a total size greater than 'intp' are not supported."
        )
    rest = as_positions(indices)
    if not shape and rest.ndim:
        raise ValueError("multiple indices are not supported for 0d arrays")
    if rest.size and (rest.min() < 0 or rest.max() >= size):
        stray = np.extract((rest < 0) | (rest >= size), rest)[0]
        raise ValueError(f"index {stray} is out of bounds for array with size {size}")
    table = np.empty(rest.shape + (len(shape),), np.intp)
    for axis in fastest_first(len(shape), order):
        rest, table[..., axis] = divmod(rest, shape[axis])
    return tuple(np.moveaxis(table, -1, 0))


def ravel_multi_index(multi_index, dims, mode="raise", order="C"):
    shape = lengths_in(dims)
    if not np.iterable(multi_index) or len(multi_index) != len(shape):
        raise ValueError(f"parameter multi_index must be a sequence of length {len(shape)}")
    modes = mode if isinstance(mode, (tuple, list)) else [mode] * len(shape)
    if len(modes) != len(shape):
        raise ValueError(f"list of clipmodes has wrong length ({len(modes)} instead of {len(shape)})")
    if math.prod(shape) >= 2**63:
        raise ValueError("invalid dims: array size defined by dims is larger than the maximum possible size.")
    flat, stride = np.intp(0), 1
    for axis in fastest_first(len(shape), order):
        positions, length = as_positions(multi_index[axis]), shape[axis]
        if length == 0 and positions.size:
            raise ValueError("cannot unravel if shape has zero entries (is empty).")
        if modes[axis] == "wrap":
            positions = positions % length
        elif modes[axis] == "clip":
            positions = positions.clip(0, length - 1)
        elif modes[axis] != "raise":
            raise ValueError(f"clipmode must be one of 'clip', 'raise', or 'wrap' (got {modes[axis]!r})")
        elif positions.size and (positions.min() < 0 or positions.max() >= length):
            raise ValueError("invalid entry in coordinates array")
        flat = flat + positions * stride
        stride *= length
    return flat


def index_along(shape, indices, axis):
    axis = checked_axis(axis, len(shape))
    if not is_integral(indices):
        raise IndexError("`indices` must be an integer array")
    if indices.ndim != len(shape):
        raise ValueError("`indices` and `arr` must have the same number of dimensions")
    return tuple(
        [indices if k == axis else lying_along(np.arange(length), k, len(shape)) for k, length in enumerate(shape)]
    )


def require_flat(indices):
    if indices.ndim != 1:
        raise ValueError("when axis=None, `indices` must have a single dimension.")


def take_along_axis(arr, indices, axis=-1):
    if axis is None:
        require_flat(indices)
        arr, axis = arr.ravel(), 0
    return arr[index_along(arr.shape, indices, axis)]


def put_along_axis(arr, indices, values, axis):
    if axis is None:
        require_flat(indices)
        arr.flat[index_along((arr.size,), indices, 0)[0]] = np.broadcast_to(values, indices.shape)
    else:
        arr[index_along(arr.shape, indices, axis)] = values
