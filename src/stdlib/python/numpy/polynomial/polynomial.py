"""Power series, with the constant term first."""

import numpy as _np


def _inexact(values):
    values = _np.array(values, ndmin=1)
    return values if values.dtype.kind in "fc" else values + 0.0


def _for_points(c, x, tensor):
    """Coefficients and points, shaped so that a row of the one broadcasts against the other."""
    c = _inexact(c)
    if isinstance(x, (tuple, list)):
        x = _np.asarray(x)
    if tensor and isinstance(x, _np.ndarray):
        c = c.reshape(c.shape + (1,) * x.ndim)
    return c, x


def _basis(x, deg, following):
    """A column for each degree. From the third on, `following` makes one from `x` and the last two."""
    if deg < 0:
        raise ValueError("deg must be non-negative")
    x = _inexact(x)
    columns = [x * 0 + 1, x][: deg + 1]
    for _ in range(deg - 1):
        columns.append(following(x, columns[-1], columns[-2]))
    return _np.moveaxis(_np.array(columns), 0, -1)


def _fit(vander, x, y, deg, rcond, full, w):
    x, y = _inexact(x), _inexact(y)
    if _np.ndim(deg):
        _unsupported("numpy.polynomial's fits with a list of degrees")
    if deg < 0:
        raise ValueError("expected deg >= 0")
    if x.ndim != 1 or x.size == 0:
        raise TypeError("expected 1D vector for x" if x.size else "expected non-empty vector for x")
    if len(x) != len(y):
        raise TypeError("expected x and y to have same length")
    basis = vander(x, deg)
    if w is not None:
        if _np.shape(w) != x.shape:
            raise TypeError("expected x and w to have same length")
        basis, y = (basis.T * w).T, (y.T * w).T
    if rcond is None:
        rcond = len(x) * _np.finfo(x.dtype).eps
    # Columns of equal length make the problem far better conditioned.
    lengths = _np.linalg.norm(basis, axis=0)
    lengths[lengths == 0] = 1
    c, residuals, rank, singular = _np.linalg.lstsq(basis / lengths, y, rcond)
    c = (c.T / lengths).T
    if full:
        return c, [residuals, rank, singular, rcond]
    if rank <= deg:
        import warnings

        warnings.warn("The fit may be poorly conditioned", _np.exceptions.RankWarning, stacklevel=2)
    return c


def polyval(x, c, tensor=True):
    c, x = _for_points(c, x, tensor)
    total = c[-1] + x * 0
    for term in c[-2::-1]:
        total = term + total * x
    return total


def polyvander(x, deg):
    return _basis(x, deg, lambda x, last, _: last * x)


def polyfit(x, y, deg, rcond=None, full=False, w=None):
    return _fit(polyvander, x, y, deg, rcond, full, w)
