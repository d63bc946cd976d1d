"""Functions that give a complex result where the real one does not exist."""

import numpy as _np

__all__ = ["sqrt", "log", "log2", "log10", "logn", "power", "arccos", "arcsin", "arctanh"]


def _widened(x, is_outside):
    x = _np.asarray(x)
    if x.dtype.kind == "c" or not is_outside(x).any():
        return x
    is_narrow = x.dtype == _np.float32 or (x.dtype.kind in "iu" and x.itemsize <= 2)
    return x.astype(_np.complex64 if is_narrow else _np.complex128)


def _past_zero(x):
    return _widened(x, lambda items: items < 0)


def _past_one(x):
    return _widened(x, lambda items: abs(items) > 1)


def sqrt(x):
    return _np.sqrt(_past_zero(x))


def log(x):
    return _np.log(_past_zero(x))


def log2(x):
    return _np.log2(_past_zero(x))


def log10(x):
    return _np.log10(_past_zero(x))


def logn(n, x):
    return log(x) / log(n)


def power(x, p):
    p = _np.asarray(p)
    return _np.power(_past_zero(x), p * 1.0 if (p.real < 0).any() else p)


def arccos(x):
    return _np.arccos(_past_one(x))


def arcsin(x):
    return _np.arcsin(_past_one(x))


def arctanh(x):
    return _np.arctanh(_past_one(x))
