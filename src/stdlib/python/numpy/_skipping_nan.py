"""Reductions that pass over NaNs."""

import numpy as np
from numpy._composing import NOT_GIVEN, given, is_inexact, warn

__all__ = [
    "nansum", "nanprod", "nancumsum", "nancumprod", "nanmin", "nanmax", "nanargmin", "nanargmax", "nanmean", "nanvar",
    "nanstd",
]


def filled(a, value):
    """A copy with `value` for each NaN. It keeps the order in memory, on which a sum's rounding depends."""
    a = np.asarray(a)
    if not is_inexact(a):
        return a
    copy = a.copy("K")
    np.copyto(copy, value, where=np.isnan(a))
    return copy


def nansum(a, axis=None, dtype=None, out=None, keepdims=False, initial=NOT_GIVEN, where=NOT_GIVEN):
    return filled(a, 0).sum(axis, dtype, out, keepdims=keepdims, **given(initial=initial, where=where))


def nanprod(a, axis=None, dtype=None, out=None, keepdims=False, initial=NOT_GIVEN, where=NOT_GIVEN):
    return filled(a, 1).prod(axis, dtype, out, keepdims=keepdims, **given(initial=initial, where=where))


def nancumsum(a, axis=None, dtype=None, out=None):
    return filled(a, 0).cumsum(axis, dtype, out)


def nancumprod(a, axis=None, dtype=None, out=None):
    return filled(a, 1).cumprod(axis, dtype, out)


def extreme(ufunc, a, axis, out, keepdims, initial, where):
    result = ufunc.reduce(np.asarray(a), axis, out=out, keepdims=keepdims, **given(initial=initial, where=where))
    if np.isnan(result).any():
        warn(f"All-NaN {'slice' if isinstance(a, np.ndarray) else 'axis'} encountered")
    return result


def nanmin(a, axis=None, out=None, keepdims=False, initial=NOT_GIVEN, where=NOT_GIVEN):
    return extreme(np.fmin, a, axis, out, keepdims, initial, where)


def nanmax(a, axis=None, out=None, keepdims=False, initial=NOT_GIVEN, where=NOT_GIVEN):
    return extreme(np.fmax, a, axis, out, keepdims, initial, where)


def searchable(a, axis, loser):
    a = np.asarray(a)
    if is_inexact(a) and a.size and np.isnan(a).all(axis).any():
        raise ValueError("All-NaN slice encountered")
    return filled(a, loser)


def nanargmin(a, axis=None, out=None, *, keepdims=False):
    return searchable(a, axis, np.inf).argmin(axis, out, keepdims=keepdims)


def nanargmax(a, axis=None, out=None, *, keepdims=False):
    return searchable(a, axis, -np.inf).argmax(axis, out, keepdims=keepdims)


def require_inexact(dtype, out):
    if dtype is not None and np.dtype(dtype).kind not in "fc":
        raise TypeError("If a is inexact, then dtype must be inexact")
    if out is not None and not is_inexact(out):
        raise TypeError("If a is inexact, then out must be inexact")


def divided(total, count):
    """The quotient, in the dtype and the place of `total`."""
    with np.errstate(invalid="ignore", divide="ignore"):
        if isinstance(total, np.ndarray):
            return np.divide(total, count, out=total, casting="unsafe")
        return total.dtype.type(total / count)


def nanmean(a, axis=None, dtype=None, out=None, keepdims=False, *, where=NOT_GIVEN):
    a, options = np.asarray(a), given(keepdims=keepdims, where=where)
    if not is_inexact(a):
        return a.mean(axis, dtype, out, **options)
    require_inexact(dtype, out)
    count = np.sum(~np.isnan(a), axis, **options)
    if not count.all():
        warn("Mean of empty slice")
    return divided(filled(a, 0).sum(axis, dtype, out, **options), count)


def nanvar(
    a, axis=None, dtype=None, out=None, ddof=0, keepdims=False, *, where=NOT_GIVEN, mean=NOT_GIVEN, correction=NOT_GIVEN
):
    if correction is not NOT_GIVEN:
        if ddof != 0:
            raise ValueError("ddof and correction can't be provided simultaneously.")
        ddof = correction
    a, selection = np.asarray(a), given(where=where)
    if not is_inexact(a):
        return a.var(axis, dtype, out, ddof, keepdims=keepdims, **given(where=where, mean=mean))
    require_inexact(dtype, out)
    is_nan, deviations = np.isnan(a), filled(a, 0)
    count = np.sum(~is_nan, axis, keepdims=True, **selection)
    if mean is NOT_GIVEN:
        mean = divided(deviations.sum(axis, dtype, keepdims=True, **selection), count)
    np.subtract(deviations, mean, out=deviations, casting="unsafe", **selection)
    np.copyto(deviations, 0, where=is_nan)
    np.multiply(deviations, deviations.conj() if a.dtype.kind == "c" else deviations, out=deviations, **selection)
    total = deviations.real.sum(axis, dtype, out, keepdims=keepdims, **selection)
    freedom = count.reshape(total.shape) - ddof
    variance = divided(total, freedom)
    if (freedom > 0).all():
        return variance
    warn("Degrees of freedom <= 0 for slice.")
    if not isinstance(variance, np.ndarray):
        return variance.dtype.type(np.nan)
    np.copyto(variance, np.nan, where=freedom <= 0)
    return variance


def nanstd(
    a, axis=None, dtype=None, out=None, ddof=0, keepdims=False, *, where=NOT_GIVEN, mean=NOT_GIVEN, correction=NOT_GIVEN
):
    variance = nanvar(a, axis, dtype, out, ddof, keepdims, where=where, mean=mean, correction=correction)
    if isinstance(variance, np.ndarray):
        return np.sqrt(variance, out=variance)
    return variance.dtype.type(np.sqrt(variance))
