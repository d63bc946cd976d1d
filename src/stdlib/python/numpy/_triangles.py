"""Diagonals and triangles of matrices."""

from operator import index

import numpy as np

__all__ = [
    "diag", "diagflat", "fill_diagonal", "diag_indices", "diag_indices_from", "tri", "tril", "triu", "tril_indices",
    "triu_indices", "tril_indices_from", "triu_indices_from", "mask_indices",
]


def diag(v, k=0):
    v = np.asarray(v)
    if v.ndim == 2:
        return v.diagonal(k)
    if v.ndim != 1:
        raise ValueError("Input must be 1- or 2-d.")
    k = index(k)
    side = v.size + abs(k)
    matrix = np.zeros((side, side), v.dtype)
    matrix.reshape(-1)[k if k >= 0 else -k * side :: side + 1][: v.size] = v
    return matrix


def diagflat(v, k=0):
    return diag(np.ravel(v), k)


def require_cube(a):
    if len(set(a.shape)) > 1:
        raise ValueError("All dimensions of input must be of equal length")


def fill_diagonal(a, val, wrap=False):
    if a.ndim < 2:
        raise ValueError("array must be at least 2-d")
    if a.ndim > 2:
        require_cube(a)
    side = a.shape[-1]
    step = sum(side**power for power in range(a.ndim))
    a.flat[: a.size if wrap else side**a.ndim : step] = val


def diag_indices(n, ndim=2):
    return (np.arange(n),) * ndim


def diag_indices_from(arr):
    if arr.ndim < 2:
        raise ValueError("input array must be at least 2-d")
    require_cube(arr)
    return diag_indices(len(arr), arr.ndim)


def tri(N, M=None, k=0, dtype=float, *, like=None):
    if like is not None and not isinstance(like, np.ndarray):
        _unsupported("numpy.tri(like=...)")
    is_lower = (np.arange(N) + k)[:, None] >= np.arange(N if M is None else M)
    return is_lower.astype(dtype, copy=False)


def tril(m, k=0):
    m = np.asarray(m)
    return np.where(tri(*m.shape[-2:], k=k, dtype=bool), m, np.zeros(1, m.dtype))


def triu(m, k=0):
    m = np.asarray(m)
    return np.where(tri(*m.shape[-2:], k=k - 1, dtype=bool), np.zeros(1, m.dtype), m)


def positions_in(mask):
    return tuple([np.ascontiguousarray(positions) for positions in mask.nonzero()])


def tril_indices(n, k=0, m=None):
    return positions_in(tri(n, m, k, bool))


def triu_indices(n, k=0, m=None):
    return positions_in(~tri(n, m, k - 1, bool))


def sides_of(arr):
    if arr.ndim != 2:
        raise ValueError("input array must be 2-d")
    return arr.shape


def tril_indices_from(arr, k=0):
    rows, columns = sides_of(arr)
    return tril_indices(rows, k, columns)


def triu_indices_from(arr, k=0):
    rows, columns = sides_of(arr)
    return triu_indices(rows, k, columns)


def mask_indices(n, mask_func, k=0):
    return np.nonzero(mask_func(np.ones((n, n), int), k))
