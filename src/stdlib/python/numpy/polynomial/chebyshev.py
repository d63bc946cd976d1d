"""Series of Chebyshev polynomials of the first kind."""

from numpy.polynomial.polynomial import _basis, _fit, _for_points


def chebval(x, c, tensor=True):
    c, x = _for_points(c, x, tensor)
    # Clenshaw's recurrence.
    last = before = 0
    for term in c[:0:-1]:
        last, before = term - before + last * (2 * x), last
    return c[0] - before + last * x


def chebvander(x, deg):
    return _basis(x, deg, lambda x, last, before: last * (2 * x) - before)


def chebfit(x, y, deg, rcond=None, full=False, w=None):
    return _fit(chebvander, x, y, deg, rcond, full, w)
