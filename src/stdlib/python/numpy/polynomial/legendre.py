"""Gauss-Legendre quadrature."""

from operator import index as _index

import numpy as _np


def _value_and_slope(degree, x):
    """Of the Legendre polynomial, by its recurrence."""
    previous, value = _np.ones_like(x), x
    for n in range(1, degree):
        previous, value = value, ((2 * n + 1) * x * value - n * previous) / (n + 1)
    return value, degree * (previous - x * value) / ((1 - x) * (1 + x))


def leggauss(deg):
    try:
        degree = _index(deg)
    except TypeError:
        raise TypeError(f"deg must be an integer, received {deg}") from None
    if degree <= 0:
        raise ValueError("deg must be a positive integer")
    # Tricomi's estimate is right to three digits or more, and each of Newton's steps doubles them.
    angles = _np.pi * (4 * _np.arange(degree) + 3) / (4 * degree + 2)
    x = ((degree - 1) / (8 * degree**3) - 1) * _np.cos(angles)
    for _ in range(4):
        value, slope = _value_and_slope(degree, x)
        x = x - value / slope
    x = (x - x[::-1]) / 2
    weights = 1 / ((1 - x) * (1 + x) * _value_and_slope(degree, x)[1] ** 2)
    return x, weights * (2 / weights.sum())
