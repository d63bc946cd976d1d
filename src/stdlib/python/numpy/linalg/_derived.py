"""What is worked out from singular values, inverses and products."""

from operator import index

import numpy as np
from numpy.linalg import LinAlgError, _result_dtype, _svd, inv, norm, solve

__all__ = ["lstsq", "pinv", "matrix_rank", "cond", "matrix_power", "multi_dot", "tensorsolve", "tensorinv"]

_ABSENT = object()


def _require_matrix(a):
    if a.ndim != 2:
        raise LinAlgError(f"{a.ndim}-dimensional array given. Array must be two-dimensional")


def _require_square(a):
    if a.ndim < 2:
        raise LinAlgError(f"{a.ndim}-dimensional array given. Array must be at least two-dimensional")
    if a.shape[-1] != a.shape[-2]:
        raise LinAlgError("Last 2 dimensions of the array must be square")


def lstsq(a, b, rcond=None):
    a, b = np.asarray(a), np.asarray(b)
    targets = b[:, None] if b.ndim == 1 else b
    _require_matrix(a)
    _require_matrix(targets)
    rows, columns = a.shape
    if rows != len(targets):
        raise LinAlgError("Incompatible dimensions")
    dtype = _result_dtype(a, b)
    real = np.finfo(dtype).dtype
    if rcond is None:
        rcond = np.finfo(float).eps * max(rows, columns)
    elif not 0 < rcond < 1:
        rcond = np.finfo(float).eps / 2
    a = a.astype(complex if a.dtype.kind == "c" else float, copy=False)
    try:
        u, s, vh = _svd(a)
    except LinAlgError:
        s = None
    if s is None or np.isnan(s).any():
        raise LinAlgError("SVD did not converge in Linear Least Squares")
    rank = int(np.count_nonzero(s > rcond * s[:1]))
    with np.errstate(all="ignore"):
        along = u[:, :rank].T.conj() @ targets
        x = vh[:rank].T.conj() @ (along / s[:rank, None])
        misses = (abs(targets - u @ along) ** 2).sum(0) if rank == columns < rows else np.zeros(0)
    return (x[:, 0] if b.ndim == 1 else x).astype(dtype), misses.astype(real), np.int32(rank), s.astype(real)


def pinv(a, rcond=None, hermitian=False, *, rtol=_ABSENT):
    a = np.asarray(a)
    if rcond is not None and rtol is not _ABSENT:
        raise ValueError("`rtol` and `rcond` can't be both set.")
    if rtol is None:
        rcond = max(a.shape[-2:]) * np.finfo(a.dtype).eps
    elif rcond is None:
        rcond = 1e-15 if rtol is _ABSENT else rtol
    if a.ndim > 1 and 0 in a.shape[-2:]:
        return a.mT.copy()
    u, s, vh = np.linalg.svd(a, False, True, True) if hermitian else _svd(a)
    kept = s > np.asarray(rcond)[..., None] * s[..., :1]
    reciprocals = np.where(kept, 1 / np.where(kept, s, 1), 0)
    return vh.mT.conj() @ (reciprocals[..., None] * u.mT.conj())


def matrix_rank(A, tol=None, hermitian=False, *, rtol=None):
    if tol is not None and rtol is not None:
        raise ValueError("`tol` and `rtol` can't be both set.")
    A = np.asarray(A)
    if A.ndim < 2:
        return int(A.any())
    s = np.linalg.svd(A, False, False, True) if hermitian else _svd(A, False)[1]
    if tol is not None:
        return (s > np.asarray(tol)[..., None]).sum(-1)
    rtol = max(A.shape[-2:]) * np.finfo(s.dtype).eps if rtol is None else np.asarray(rtol)[..., None]
    return (s > s[..., :1] * rtol).sum(-1)


def _inverse_or_nan(x):
    try:
        return inv(x)
    except LinAlgError:
        if x.ndim == 2:
            return np.full(x.shape, np.nan, _result_dtype(x, x))
        return np.array([_inverse_or_nan(matrix) for matrix in x])


def cond(x, p=None):
    x = np.asarray(x)
    if x.ndim > 1 and 0 in x.shape[-2:]:
        raise LinAlgError("cond is not defined on empty arrays")
    with np.errstate(all="ignore"):
        if p is None or p in (2, -2):
            s = _svd(x, False)[1]
            ratio = s[..., -1] / s[..., 0] if p == -2 else s[..., 0] / s[..., -1]
        else:
            _require_square(x)
            ratio = norm(x, p, (-2, -1)) * norm(_inverse_or_nan(x), p, (-2, -1))
    # A NaN that was not in the matrix means that it is singular.
    return np.where(np.isnan(ratio) & ~np.isnan(x).any((-2, -1)), np.inf, ratio)[()]


def matrix_power(a, n):
    a = np.asarray(a)
    _require_square(a)
    try:
        n = index(n)
    except TypeError:
        raise TypeError("exponent must be an integer") from None
    if n == 0:
        result = np.empty_like(a)
        result[...] = np.eye(a.shape[-1], dtype=a.dtype)
        return result
    if n < 0:
        a, n = inv(a), -n
    result = None
    while True:
        if n & 1:
            result = a if result is None else result @ a
        n >>= 1
        if not n:
            return result
        a = a @ a


def multi_dot(arrays, *, out=None):
    if len(arrays) < 2:
        raise ValueError("Expecting at least two arrays.")
    if len(arrays) == 2:
        return np.dot(arrays[0], arrays[1], out)
    arrays = [np.asarray(a) for a in arrays]
    for at, a in enumerate(arrays):
        if a.ndim != 1 or 0 < at < len(arrays) - 1:
            _require_matrix(a)
    first, last = arrays[0], arrays[-1]
    sizes = [len(first) if first.ndim == 2 else 1] + [len(a) for a in arrays[1:]]
    sizes.append(last.shape[1] if last.ndim == 2 else 1)

    # The least work for each run of arrays, and where to cut it for that.
    best = {(start, start + 1): (0, None) for start in range(len(arrays))}
    for length in range(2, len(arrays) + 1):
        for start in range(len(arrays) - length + 1):
            end = start + length
            best[start, end] = min(
                (best[start, cut][0] + best[cut, end][0] + sizes[start] * sizes[cut] * sizes[end], cut)
                for cut in range(start + 1, end)
            )

    def product(start, end, out=None):
        cut = best[start, end][1]
        return arrays[start] if cut is None else np.dot(product(start, cut), product(cut, end), out)

    return product(0, len(arrays), out)


def tensorsolve(a, b, axes=None):
    a, b = np.asarray(a), np.asarray(b)
    if axes is not None:
        a = np.moveaxis(a, axes, range(-len(axes), 0))
    if a.size != b.size**2 or np.prod(a.shape[b.ndim :]) != b.size:
        raise LinAlgError("Input arrays must satisfy the requirement prod(a.shape[b.ndim:]) == prod(a.shape[:b.ndim])")
    return solve(a.reshape(b.size, b.size), b.ravel()).reshape(a.shape[b.ndim :])


def tensorinv(a, ind=2):
    a = np.asarray(a)
    if ind <= 0:
        raise ValueError("Invalid ind argument.")
    return inv(a.reshape(int(np.prod(a.shape[:ind])), -1)).reshape(a.shape[ind:] + a.shape[:ind])
