"""Item-by-item functions that are not ufuncs."""

import numpy as np
from numpy._composing import is_inexact

__all__ = [
    "angle", "sinc", "fix", "nan_to_num", "isposinf", "isneginf", "isreal", "iscomplex", "real_if_close",
    "sort_complex",
]


def angle(z, deg=False):
    z = np.asarray(z)
    radians = np.arctan2(z.imag, z.real) if z.dtype.kind == "c" else np.arctan2(0, z)
    return radians * (180 / np.pi) if deg else radians


def sinc(x):
    turned = np.pi * np.asarray(x)
    # The quotient is exactly 1 for anything this small.
    turned = np.where(turned, turned, np.finfo(turned.dtype).eps if turned.dtype.kind == "f" else 1e-20)
    return np.sin(turned) / turned


def fix(x, out=None):
    return np.trunc(x, out=out)


def nan_to_num(x, copy=True, nan=0.0, posinf=None, neginf=None):
    x = np.array(x, copy=copy)
    if is_inexact(x):
        limits = np.finfo(x.real.dtype)
        for part in (x.real, x.imag) if x.dtype.kind == "c" else (x,):
            is_nan, is_high, is_low = np.isnan(part), part == np.inf, part == -np.inf
            np.copyto(part, nan, where=is_nan)
            np.copyto(part, limits.max if posinf is None else posinf, where=is_high)
            np.copyto(part, limits.min if neginf is None else neginf, where=is_low)
    return x[()] if x.ndim == 0 else x


def signed(x):
    x = np.asarray(x)
    if x.dtype.kind == "c":
        raise TypeError(f"This operation is not supported for {x.dtype} values because it would be ambiguous.")
    return x


def isposinf(x, out=None):
    return np.equal(signed(x), np.inf, out=out)


def isneginf(x, out=None):
    return np.equal(signed(x), -np.inf, out=out)


def isreal(x):
    return np.imag(x) == 0


def iscomplex(x):
    x = np.asarray(x)
    return x.imag != 0 if x.dtype.kind == "c" else np.zeros(x.shape, bool)[()]


def real_if_close(a, tol=100):
    a = np.asarray(a)
    if a.dtype.kind != "c":
        return a
    limit = np.finfo(a.real.dtype).eps * tol if tol > 1 else tol
    return a.real if (abs(a.imag) < limit).all() else a


def sort_complex(a):
    ordered = np.sort(a)
    if ordered.dtype.kind == "c":
        return ordered
    return ordered.astype(np.complex64 if ordered.dtype.kind in "iu" and ordered.itemsize <= 2 else np.complex128)
