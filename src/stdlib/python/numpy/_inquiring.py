"""Questions about an array as a whole."""

import numpy as np

__all__ = ["iterable", "iscomplexobj", "isrealobj", "isfortran", "asarray_chkfinite", "require", "isdtype"]

KINDS = {
    "bool": "b", "signed integer": "i", "unsigned integer": "u", "integral": "iu", "real floating": "f",
    "complex floating": "c", "numeric": "iufc",
}
REQUIREMENTS = {
    "C_CONTIGUOUS": "C", "CONTIGUOUS": "C", "F_CONTIGUOUS": "F", "FORTRAN": "F", "ALIGNED": "A", "WRITEABLE": "W",
    "OWNDATA": "O", "ENSUREARRAY": "E", **{letter: letter for letter in "CFAWOE"},
}


def iterable(y):
    try:
        iter(y)
    except TypeError:
        return False
    return True


def iscomplexobj(x):
    return x is not None and np.asarray(x).dtype.kind == "c"


def isrealobj(x):
    return not iscomplexobj(x)


def isfortran(a):
    return a.flags.f_contiguous and not a.flags.c_contiguous


def asarray_chkfinite(a, dtype=None, order=None):
    a = np.asarray(a, dtype, order)
    if not np.isfinite(a).all():
        raise ValueError("array must not contain infs or NaNs")
    return a


def require(a, dtype=None, requirements=None, *, like=None):
    if like is not None and not isinstance(like, np.ndarray):
        _unsupported("numpy.require(like=...)")
    wanted = {REQUIREMENTS[name.upper()] for name in requirements or ()}
    if {"C", "F"} <= wanted:
        raise ValueError('Cannot specify both "C" and "F" order')
    order = "C" if "C" in wanted else "F" if "F" in wanted else "A"
    a = np.asarray(a, dtype, order)
    flags = {"A": a.flags.aligned, "W": a.flags.writeable, "O": a.flags.owndata}
    return a if all(flags.get(letter, True) for letter in wanted) else a.copy(order)


def isdtype(dtype, kind):
    if isinstance(kind, tuple):
        return any(isdtype(dtype, one) for one in kind)
    if not isinstance(kind, str):
        return np.dtype(dtype) == np.dtype(kind)
    if kind not in KINDS:
        raise ValueError(f"kind argument is a string, but {kind!r} is not a known kind name.")
    return np.dtype(dtype).kind in KINDS[kind]
