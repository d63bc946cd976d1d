"""Questions about an array as a whole."""

import numpy as np

__all__ = ["iterable", "iscomplexobj", "isrealobj", "isfortran", "asarray_chkfinite"]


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
