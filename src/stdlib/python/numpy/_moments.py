"""Weighted means, ranges and covariances."""

import numpy as np
from numpy._composing import checked_axes, is_inexact, warn, with_rank

__all__ = ["average", "ptp", "cov", "corrcoef"]


def aligned_weights(weights, a, axes):
    """`weights` in a shape that broadcasts against `a`."""
    weights = np.asarray(weights)
    if weights.shape == a.shape:
        return weights
    if axes is None:
        raise TypeError("Axis must be specified when shapes of a and weights differ.")
    if weights.shape != tuple([a.shape[axis] for axis in axes]):
        raise ValueError("Shape of weights must be consistent with shape of a along specified axis.")
    in_order = weights.transpose([axes.index(axis) for axis in sorted(axes)])
    return in_order.reshape([length if axis in axes else 1 for axis, length in enumerate(a.shape)])


def average(a, axis=None, weights=None, returned=False, *, keepdims=False):
    a = np.asarray(a)
    axes = None if axis is None else checked_axes(axis, a.ndim, "axis")
    if weights is None:
        mean = a.mean(axes, keepdims=keepdims)
        total = mean.dtype.type(a.size / mean.size)
    else:
        weights = aligned_weights(weights, a, axes)
        dtype = np.result_type(a.dtype, weights.dtype, a.dtype if is_inexact(a) else float)
        total = weights.sum(axes, dtype, keepdims=keepdims)
        if not total.all():
            raise ZeroDivisionError("Weights sum to zero, can't be normalized")
        mean = np.multiply(a, weights, dtype=dtype).sum(axes, keepdims=keepdims) / total
    if not returned:
        return mean
    return mean, total if total.shape == mean.shape else np.broadcast_to(total, mean.shape).copy()


def ptp(a, axis=None, out=None, keepdims=False):
    a = np.asarray(a)
    return np.subtract(a.max(axis, keepdims=keepdims), a.min(axis, keepdims=keepdims), out=out)


def observation_weights(name, weights, count):
    weights = np.asarray(weights, float)
    if name == "fweights" and (weights != weights.round()).any():
        raise TypeError("fweights must be integer")
    if weights.ndim > 1:
        raise RuntimeError(f"cannot handle multidimensional {name}")
    if len(weights) != count:
        raise RuntimeError(f"incompatible numbers of samples and {name}")
    if (weights < 0).any():
        raise ValueError(f"{name} cannot be negative")
    return weights


def variables_in_rows(m, y, rowvar, dtype):
    """A copy of the data, to be centred in place."""
    tables = [np.asarray(m)] if y is None else [np.asarray(m), np.asarray(y)]
    for name, table in zip("my", tables):
        if table.ndim > 2:
            raise ValueError(f"{name} has more than 2 dimensions")
    if dtype is None:
        dtype = np.result_type(*tables, np.float64)
    rows = [with_rank(table, 2).astype(dtype) for table in tables]
    if not rowvar and tables[0].ndim != 1:
        rows[0] = rows[0].T
    if y is None or len(rows[0]) == 0:
        return rows[0]
    return np.concatenate([rows[0], rows[1] if rowvar or len(rows[1]) == 1 else rows[1].T])


def cov(m, y=None, rowvar=True, bias=False, ddof=None, fweights=None, aweights=None, *, dtype=None):
    if ddof is None:
        ddof = 0 if bias else 1
    elif ddof != int(ddof):
        raise ValueError("ddof must be integer")
    data = variables_in_rows(m, y, rowvar, dtype)
    if len(data) == 0:
        return np.zeros((0, 0))
    count, weights = data.shape[1], None
    if fweights is not None:
        weights = observation_weights("fweights", fweights, count)
    if aweights is not None:
        aweights = observation_weights("aweights", aweights, count)
        weights = aweights if weights is None else weights * aweights
    means, totals = average(data, 1, weights, returned=True)
    if weights is None:
        freedom = count - ddof
    elif aweights is None:
        freedom = totals[0] - ddof
    else:
        freedom = totals[0] - ddof * (weights * aweights).cumsum()[-1] / totals[0]
    if freedom <= 0:
        warn("Degrees of freedom <= 0 for slice")
        freedom = 0.0
    data -= means[:, None]
    weighted = data if weights is None else data * weights
    products = np.dot(data, weighted.T.conj() if weighted.dtype.kind == "c" else weighted.T)
    products *= np.divide(1, freedom)
    return products.squeeze()


def corrcoef(x, y=None, rowvar=True, *, dtype=None):
    matrix = cov(x, y, rowvar, dtype=dtype)
    if matrix.ndim == 0:
        return matrix / matrix
    spreads = np.sqrt(matrix.diagonal().real)
    matrix /= spreads[:, None]
    matrix /= spreads
    # Rounding can carry a coefficient just past 1.
    for part in (matrix.real, matrix.imag) if matrix.dtype.kind == "c" else (matrix,):
        part.clip(-1, 1, out=part)
    return matrix
