"""Whether arrays are equal, or nearly so."""

import numpy as np
from numpy._composing import is_inexact, operand

__all__ = ["isclose", "allclose", "array_equal", "array_equiv"]


def isclose(a, b, rtol=1e-05, atol=1e-08, equal_nan=False):
    a, b, rtol, atol = operand(a), operand(b), operand(rtol), operand(atol)
    if isinstance(b, int):
        b = float(b)
    elif isinstance(b, np.ndarray) and not is_inexact(b):
        b = b.astype(float)
    with np.errstate(invalid="ignore"):
        is_close = np.less_equal(abs(a - b), atol + rtol * abs(b)) & np.isfinite(b) | (a == b)
    return is_close | np.isnan(a) & np.isnan(b) if equal_nan else is_close


def allclose(a, b, rtol=1e-05, atol=1e-08, equal_nan=False):
    return bool(isclose(a, b, rtol, atol, equal_nan).all())


def array_equal(a1, a2, equal_nan=False):
    # A loop's first turn often compares with a `previous` that is still `None`.
    if a1 is None or a2 is None:
        return a1 is a2
    try:
        a1, a2 = np.asarray(a1), np.asarray(a2)
    except ValueError:
        return False
    if a1.shape != a2.shape:
        return False
    is_same = a1 == a2
    return bool((is_same | np.isnan(a1) & np.isnan(a2) if equal_nan else is_same).all())


def array_equiv(a1, a2):
    try:
        a1, a2 = np.broadcast_arrays(a1, a2)
    except ValueError:
        return False
    return array_equal(a1, a2)
