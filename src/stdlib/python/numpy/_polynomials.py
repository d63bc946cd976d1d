"""Polynomials as arrays of coefficients, the highest power first."""

import numpy as np

# fmt: off
__all__ = [
    "poly", "roots", "polyval", "polyder", "polyint", "polyadd", "polysub", "polymul", "polydiv", "polyfit", "vander",
]
# fmt: on


def _is_poly1d(p):
    # Most operands are seen not to be one without loading the class.
    return not isinstance(p, (np.ndarray, list, tuple, int, float)) and isinstance(p, np.poly1d)


def _like(coefficients, *operands):
    return np.poly1d(coefficients) if any(map(_is_poly1d, operands)) else coefficients


def without_leading_zeros(coefficients):
    for start, coefficient in enumerate(coefficients):
        if coefficient != 0:
            return coefficients[start:]
    return np.zeros(1, coefficients.dtype)


def vander(x, N=None, increasing=False):
    x = np.asarray(x)
    if x.ndim != 1:
        raise ValueError("x must be a one-dimensional array or sequence.")
    table = np.ones((len(x), len(x) if N is None else N), np.promote_types(x.dtype, int))
    rising = table if increasing else table[:, ::-1]
    for power in range(1, table.shape[1]):
        rising[:, power] = x if power == 1 else rising[:, power - 1] * x
    return table


def poly(seq_of_zeros):
    zeros = np.atleast_1d(seq_of_zeros)
    if zeros.ndim == 2 and zeros.shape[0] == zeros.shape[1] != 0:
        zeros = np.linalg.eigvals(zeros)
    elif zeros.ndim != 1:
        raise ValueError("input must be 1d or non-empty square 2d array.")
    elif zeros.dtype.char not in "fdFD":
        zeros = zeros.astype(float)
    if len(zeros) == 0:
        return 1.0
    coefficients = np.zeros(len(zeros) + 1, zeros.dtype)
    coefficients[0] = 1
    for degree, zero in enumerate(zeros, 1):
        coefficients[1 : degree + 1] -= zero * coefficients[:degree]
    if zeros.dtype.kind == "c" and (np.sort(zeros) == np.sort(zeros.conj())).all():
        return coefficients.real.copy()
    return coefficients


def roots(p):
    p = np.atleast_1d(p)
    if p.ndim != 1:
        raise ValueError("Input must be a rank-1 array.")
    present = np.nonzero(p)[0]
    if len(present) == 0:
        return np.zeros(0)
    at_origin = len(p) - 1 - int(present[-1])
    p = p[present[0] : present[-1] + 1]
    if p.dtype.kind not in "fc":
        p = p.astype(float)
    if len(p) == 1:
        return np.zeros(at_origin)
    companion = np.eye(len(p) - 1, k=-1, dtype=p.dtype)
    companion[0] = -p[1:] / p[0]
    found = np.linalg.eigvals(companion)
    return np.concatenate([found, np.zeros(at_origin, found.dtype)])


def polyval(p, x):
    if _is_poly1d(x):
        value = 0
    else:
        x = np.asarray(x)
        value = np.zeros_like(x)
    for coefficient in np.asarray(p):
        value = value * x + coefficient
    return value


def polyder(p, m=1):
    if int(m) < 0:
        raise ValueError("Order of derivative must be positive (see polyint)")
    coefficients = np.asarray(p)
    for _ in range(int(m)):
        coefficients = coefficients[:-1] * np.arange(len(coefficients) - 1, 0, -1)
    return _like(coefficients, p)


def polyint(p, m=1, k=None):
    m = int(m)
    if m < 0:
        raise ValueError("Order of integral must be positive (see polyder)")
    constants = np.atleast_1d(0.0 if k is None else k)
    if 1 != len(constants) < m:
        raise ValueError("k must be a scalar or a rank-1 array of length 1 or >m.")
    coefficients = np.asarray(p)
    for step in range(m):
        constant = constants if len(constants) == 1 else constants[step : step + 1]
        coefficients = np.concatenate([coefficients / np.arange(len(coefficients), 0, -1), constant])
    return _like(coefficients, p)


def _aligned(a, b):
    a, b = np.atleast_1d(a), np.atleast_1d(b)
    length = max(len(a), len(b))
    return [p if len(p) == length else np.concatenate([np.zeros(length - len(p), p.dtype), p]) for p in (a, b)]


def polyadd(a1, a2):
    return _like(np.add(*_aligned(a1, a2)), a1, a2)


def polysub(a1, a2):
    return _like(np.subtract(*_aligned(a1, a2)), a1, a2)


def polymul(a1, a2):
    return _like(np.convolve(np.poly1d(a1).coeffs, np.poly1d(a2).coeffs), a1, a2)


def polydiv(u, v):
    dividend, divisor = np.atleast_1d(u) + 0.0, np.atleast_1d(v) + 0.0
    dtype, steps = (dividend[0] + divisor[0]).dtype, len(dividend) - len(divisor) + 1
    quotient, rest, reciprocal = np.zeros(max(steps, 1), dtype), dividend.astype(dtype), 1.0 / divisor[0]
    for step in range(steps):
        quotient[step] = reciprocal * rest[step]
        rest[step : step + len(divisor)] -= quotient[step] * divisor
    while len(rest) > 1 and abs(rest[0]) <= 1e-8:
        rest = rest[1:]
    return _like(quotient, u, v), _like(rest, u, v)


def polyfit(x, y, deg, rcond=None, full=False, w=None, cov=False):
    x, y, count = np.asarray(x) + 0.0, np.asarray(y) + 0.0, int(deg) + 1
    if deg < 0:
        raise ValueError("expected deg >= 0")
    if x.ndim != 1:
        raise TypeError("expected 1D vector for x")
    if x.size == 0:
        raise TypeError("expected non-empty vector for x")
    if y.ndim not in (1, 2):
        raise TypeError("expected 1D or 2D array for y")
    if len(x) != len(y):
        raise TypeError("expected x and y to have same length")
    if rcond is None:
        rcond = len(x) * np.finfo(x.dtype).eps
    powers = vander(x, count)
    if w is not None:
        w = np.asarray(w) + 0.0
        if w.ndim != 1:
            raise TypeError("expected a 1-d array for weights")
        if len(w) != len(y):
            raise TypeError("expected w and y to have the same length")
        powers, y = powers * w[:, None], (y.T * w).T

    # Columns of one length make the problem far better conditioned.
    lengths = np.sqrt((powers * powers).sum(0))
    powers /= lengths
    scaled, residuals, rank, singular_values = np.linalg.lstsq(powers, y, rcond)
    coefficients = (scaled.T / lengths).T
    if full:
        return coefficients, residuals, rank, singular_values, rcond
    if rank < count:
        import warnings

        warnings.warn("Polyfit may be poorly conditioned", np.exceptions.RankWarning, stacklevel=2)
    if not cov:
        return coefficients
    covariance = np.linalg.inv(powers.T @ powers) / (lengths[:, None] * lengths)
    if cov != "unscaled" and len(x) <= count:
        raise ValueError("the number of data points must exceed order to scale the covariance matrix")
    variance = 1 if cov == "unscaled" else residuals / (len(x) - count)
    return coefficients, (covariance if y.ndim == 1 else covariance[:, :, None]) * variance
