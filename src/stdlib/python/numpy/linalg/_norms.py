"""Norms of every order, along any axes. The native `norm` comes here when it is given more than an array."""

import numpy as np
from numpy.linalg import _svd, norm

__all__ = ["matrix_norm", "vector_norm"]


def _length(x, axis, keepdims):
    squares = (x.conj() * x).real if x.dtype.kind == "c" else x * x
    return np.sqrt(squares.sum(axis, keepdims=keepdims))


def _of_vectors(x, ord, axis, keepdims):
    if ord is None or ord == 2:
        return _length(x, axis, keepdims)
    if isinstance(ord, str):
        raise ValueError(f"Invalid norm order '{ord}' for vectors")
    if ord == 0:
        return (x != 0).astype(x.real.dtype).sum(axis, keepdims=keepdims)
    sizes = abs(x)
    if ord == 1:
        return sizes.sum(axis, keepdims=keepdims)
    if ord == np.inf:
        return sizes.max(axis, keepdims=keepdims, initial=0)
    if ord == -np.inf:
        return sizes.min(axis, keepdims=keepdims)
    sizes **= ord
    total = sizes.sum(axis, keepdims=keepdims)
    return total ** np.reciprocal(total.dtype.type(ord))


def _of_matrices(x, ord, axes):
    for axis in axes:
        if not -x.ndim <= axis < x.ndim:
            raise np.exceptions.AxisError(axis, x.ndim)
    if axes[0] % x.ndim == axes[1] % x.ndim:
        raise ValueError("Duplicate axes given.")
    if ord in (None, "fro", "f"):
        return _length(x, axes, False)
    x = np.moveaxis(x, axes, (-2, -1))
    if ord in (2, -2, "nuc"):
        candidates = _svd(x, False)[1]
    elif ord in (1, -1, np.inf, -np.inf):
        candidates = abs(x).sum(-2 if abs(ord) == 1 else -1)
    else:
        raise ValueError("Invalid norm order for matrices.")
    if ord == "nuc":
        return candidates.sum(-1)
    return candidates.max(-1, initial=0) if ord > 0 else candidates.min(-1)


def general_norm(x, ord=None, axis=None, keepdims=False):
    x = np.asarray(x)
    if x.dtype.kind not in "fc":
        x = x.astype(float)
    if axis is None:
        if ord is None or x.ndim == 1 and ord == 2 or x.ndim == 2 and ord in ("fro", "f"):
            return norm(x).reshape((1,) * x.ndim) if keepdims else norm(x)
        axis = tuple(range(x.ndim))
    elif not isinstance(axis, tuple):
        try:
            axis = (int(axis),)
        except (TypeError, ValueError):
            raise TypeError("'axis' must be None, an integer or a tuple of integers") from None
    if len(axis) == 1:
        return _of_vectors(x, ord, axis, keepdims)
    if len(axis) != 2:
        raise ValueError("Improper number of dimensions to norm.")
    result = _of_matrices(x, ord, axis)
    return np.expand_dims(result, axis) if keepdims else result


def matrix_norm(x, /, *, keepdims=False, ord="fro"):
    return general_norm(x, ord, (-2, -1), keepdims)


def vector_norm(x, /, *, axis=None, keepdims=False, ord=2):
    x = np.asarray(x)
    if axis is not None and not isinstance(axis, tuple):
        return general_norm(x, ord, axis, keepdims)
    axes = tuple(range(x.ndim)) if axis is None else axis
    x = np.moveaxis(x, axes, range(len(axes)))
    length = int(np.prod(x.shape[: len(axes)]))
    result = general_norm(x.reshape((length,) + x.shape[len(axes) :]), ord, 0)
    return np.expand_dims(result, axes) if keepdims else result
