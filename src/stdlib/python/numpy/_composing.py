"""What the routines that are composed from whole-array operations share. It adds no member to `numpy`."""

from operator import index

import numpy as np

# The default of a keyword for which `None` has a meaning of its own.
NOT_GIVEN = object()
ALL = slice(None)


def given(**keywords):
    return {name: value for name, value in keywords.items() if value is not NOT_GIVEN}


def warn(message, category=RuntimeWarning):
    import warnings

    warnings.warn(message, category)


def checked_axis(axis, rank, name=None):
    axis = index(axis)
    if not -rank <= axis < rank:
        raise np.exceptions.AxisError(axis, rank, name)
    return axis % rank


def checked_axes(axes, rank, name=None):
    axes = axes if isinstance(axes, (tuple, list, range)) or np.ndim(axes) else [axes]
    axes = tuple([checked_axis(axis, rank, name) for axis in axes])
    if len(set(axes)) < len(axes):
        raise ValueError(f"repeated axis in `{name}` argument" if name else "repeated axis")
    return axes


def lengths_in(shape):
    return tuple(map(index, shape if np.iterable(shape) else [shape]))


def along(axis, key):
    """The index that applies `key` to one axis."""
    return (ALL,) * axis + (key,)


def replaced(items, position, item):
    return items[:position] + (item,) + items[position + 1 :]


def lying_along(vector, axis, rank):
    """A view of `vector` that broadcasts against every other axis."""
    return vector.reshape(replaced((1,) * rank, axis, vector.size))


def with_rank(array, rank):
    return array if array.ndim >= rank else array[(None,) * (rank - array.ndim)]


def order_of(array):
    return "F" if array.flags.f_contiguous and not array.flags.c_contiguous else "C"


def is_inexact(array):
    return array.dtype.kind in "fc"


def is_integral(array):
    return array.dtype.kind in "iu"


def one_or_all(results):
    return results[0] if len(results) == 1 else tuple(results)


def operand(value):
    """Python's numbers stay bare, so that they take the precision of what they meet."""
    return value if isinstance(value, (int, float, complex)) else np.asarray(value)


def delivered(result, out):
    """`result` in `out` if there is one, and otherwise a scalar in place of a 0-d array."""
    if out is None:
        return result[()] if result.ndim == 0 else result
    if out.shape != result.shape:
        raise ValueError(f"output has shape {out.shape}, but the result has shape {result.shape}")
    np.copyto(out, result)
    return out
