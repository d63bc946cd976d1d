"""The rules by which `histogram` chooses a bin's width from the data. It adds no member to `numpy`."""

import math

import numpy as np
from numpy._composing import is_integral, warn


def distance(low, high):
    """Exact for integers, whose difference may not fit their dtype."""
    if is_integral(np.asarray(low)) and is_integral(np.asarray(high)):
        return np.float64(int(high) - int(low))
    return np.subtract(high, low)


def extent(x):
    return distance(x.min(), x.max())


def square_root(x, limits):
    return extent(x) / np.sqrt(x.size)


def sturges(x, limits):
    return extent(x) / (np.float64(math.log2(x.size)) + 1.0)


def rice(x, limits):
    return extent(x) / (2.0 * x.size ** (1 / 3))


def scott(x, limits):
    return (24.0 * math.pi**0.5 / x.size) ** (1 / 3) * x.std()


def freedman_diaconis(x, limits):
    lower, upper = np.percentile(x, [25, 75])
    return 2.0 * (upper - lower) * x.size ** (-1 / 3)


def doane(x, limits):
    n = x.size
    if n <= 2 or not (spread := x.std()) > 0:
        return 0.0
    skewness = (((x - x.mean()) / spread) ** 3).mean()
    its_error = np.sqrt(6.0 * (n - 2) / ((n + 1.0) * (n + 3)))
    return extent(x) / (1.0 + math.log2(n) + np.log2(1.0 + abs(skewness) / its_error))


def stone(x, limits):
    """The width with the least cross-validated error."""
    n, whole = x.size, extent(x)
    if n <= 1 or whole == 0:
        return 0

    def risk(count):
        shares = np.histogram(x, count, limits)[0] / n
        return (2 - (n + 1) * shares.dot(shares)) / (whole / count)

    most = max(100, math.isqrt(n))
    best = min(range(1, most + 1), key=risk)
    if best == most:
        warn("The number of bins estimated may be suboptimal.")
    return whole / best


def automatic(x, limits):
    return min(max(freedman_diaconis(x, limits), square_root(x, limits) / 2), sturges(x, limits))


ESTIMATORS = {
    "auto": automatic, "fd": freedman_diaconis, "doane": doane, "scott": scott, "stone": stone, "rice": rice,
    "sturges": sturges, "sqrt": square_root,
}


def estimator_named(name):
    if name not in ESTIMATORS:
        raise ValueError(f"{name!r} is not a valid estimator for `bins`")
    return ESTIMATORS[name]


def estimated_count(estimator, samples, low, high):
    width = estimator(samples, (low, high)) if samples.size else 0
    if not width:
        return 1
    return math.ceil(distance(low, high) / (max(width, 1) if is_integral(samples) else width))
