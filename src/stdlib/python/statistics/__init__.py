"""Averages, spreads and correlations. Sums are exact, and are rounded once, to the type of the data."""

import math as _math
from collections import namedtuple as _namedtuple
from fractions import Fraction as _Fraction


class StatisticsError(ValueError):
    pass


LinearRegression = _namedtuple("LinearRegression", ["slope", "intercept"])


def _common_type(first, second):
    if first is second or second is int or second is bool:
        return first
    if first is int:
        return second
    if issubclass(first, second) or issubclass(second, first):
        return first if issubclass(first, second) else second
    if {first, second} == {float, _Fraction}:
        return float
    raise TypeError(f"don't know how to coerce {first.__name__} and {second.__name__}")


class _Sums:
    """The exact sums of some numbers and of their squares. `special` is the sum of those that are not finite."""

    def __init__(self, data, with_squares=False):
        self.count, self.kind, self.special = 0, int, None
        # Floats share few denominators, so adding within each leaves little arithmetic on fractions.
        totals, squares = {}, {}
        for value in data:
            self.count += 1
            self.kind = _common_type(self.kind, value.__class__)
            try:
                top, bottom = value.as_integer_ratio()
            except (OverflowError, ValueError):
                self.special = value if self.special is None else self.special + value
                continue
            except AttributeError:
                if not hasattr(value, "denominator"):
                    name = value.__class__.__name__
                    raise TypeError(f"can't convert type '{name}' to numerator/denominator") from None
                top, bottom = int(value.numerator), int(value.denominator)
            totals[bottom] = totals.get(bottom, 0) + top
            if with_squares:
                squares[bottom] = squares.get(bottom, 0) + top * top
        self.total = sum((_Fraction(top, bottom) for bottom, top in totals.items()), _Fraction())
        self.squares = sum((_Fraction(top, bottom * bottom) for bottom, top in squares.items()), _Fraction())

    def rounded(self, exact):
        if self.special is not None:
            return self.kind(self.special)
        if self.kind is int and exact.denominator == 1:
            return exact.numerator
        if issubclass(self.kind, int) and exact.denominator != 1:
            return exact.numerator / exact.denominator
        if self.kind.__module__ == "decimal":
            return self.kind(exact.numerator) / exact.denominator
        return self.kind(exact)


def mean(data):
    sums = _Sums(data)
    if sums.count == 0:
        raise StatisticsError("mean requires at least one data point")
    return sums.rounded(sums.total / sums.count)


def fmean(data, weights=None):
    data = list(data)
    if weights is None:
        if not data:
            raise StatisticsError("fmean requires at least one data point")
        return _math.fsum(data) / len(data)
    weights = list(weights)
    if len(weights) != len(data):
        raise StatisticsError("data and weights must be the same length")
    total_weight = _math.fsum(weights)
    if total_weight == 0:
        raise StatisticsError("sum of weights must be non-zero")
    return _math.fsum(value * weight for value, weight in zip(data, weights)) / total_weight


def geometric_mean(data):
    try:
        return _math.exp(fmean(_math.log(value) for value in data))
    except ValueError:
        raise StatisticsError("geometric mean requires a non-empty dataset containing positive numbers") from None


def harmonic_mean(data, weights=None):
    def checked(value):
        if value < 0:
            raise StatisticsError("harmonic mean does not support negative values")
        return value

    data = list(data)
    if not data:
        raise StatisticsError("harmonic_mean requires at least one data point")
    if weights is None and len(data) == 1:
        if not hasattr(data[0], "as_integer_ratio"):
            raise TypeError("unsupported type")
        return checked(data[0])
    weights = [1] * len(data) if weights is None else list(weights)
    if len(weights) != len(data):
        raise StatisticsError("Number of weights does not match data size")
    total_weight = _Sums(map(checked, weights)).total
    try:
        sums = _Sums(weight / value if weight else 0 for weight, value in zip(weights, map(checked, data)))
    except ZeroDivisionError:
        return 0
    if sums.special is None and sums.total <= 0:
        raise StatisticsError("Weighted sum must be positive")
    return sums.rounded(total_weight / sums.total) if sums.special is None else total_weight / sums.special


def _ranked(data):
    ranked = sorted(data)
    if not ranked:
        raise StatisticsError("no median for empty data")
    return ranked, len(ranked)


def median(data):
    ranked, count = _ranked(data)
    return ranked[count // 2] if count % 2 else (ranked[count // 2 - 1] + ranked[count // 2]) / 2


def median_low(data):
    ranked, count = _ranked(data)
    return ranked[(count - 1) // 2]


def median_high(data):
    ranked, count = _ranked(data)
    return ranked[count // 2]


def median_grouped(data, interval=1.0):
    ranked, count = _ranked(data)
    middle = ranked[count // 2]
    try:
        width, centre = float(interval), float(middle)
    except ValueError:
        raise TypeError("Value cannot be converted to a float") from None
    return centre - width / 2 + width * (count / 2 - ranked.index(middle)) / ranked.count(middle)


def multimode(data):
    counts = {}
    for value in data:
        counts[value] = counts.get(value, 0) + 1
    most = max(counts.values(), default=0)
    return [value for value, count in counts.items() if count == most]


def mode(data):
    modes = multimode(data)
    if not modes:
        raise StatisticsError("no mode for empty data")
    return modes[0]


def quantiles(data, *, n=4, method="exclusive"):
    if n < 1:
        raise StatisticsError("n must be at least 1")
    ranked = sorted(data)
    count = len(ranked)
    if count < 2:
        raise StatisticsError("must have at least two data points")
    if method not in ("inclusive", "exclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    cuts = []
    for cut in range(1, n):
        # Where the cut falls among the data, in steps of 1/n.
        position = cut * (count - 1) if method == "inclusive" else cut * (count + 1) - n
        below = min(max(position // n, 0), count - 2)
        beyond = position - below * n
        cuts.append((ranked[below] * (n - beyond) + ranked[below + 1] * beyond) / n)
    return cuts


def _spread(name, data, centre, lost_degrees):
    """The sums of the data, and their exact variance."""
    if centre is None:
        sums = _Sums(data, with_squares=True)
        squares = sums.squares - sums.total * sums.total / max(sums.count, 1)
    else:
        sums = _Sums((value - centre) * (value - centre) for value in data)
        squares = sums.total
    if sums.count <= lost_degrees:
        raise StatisticsError(f"{name} requires at least {'two data points' if lost_degrees else 'one data point'}")
    return sums, squares / (sums.count - lost_degrees)


def _root(sums, exact):
    """The correctly rounded square root: a Decimal for Decimals, else a float."""
    if sums.special is not None:
        return float("nan")
    top, bottom = exact.as_integer_ratio()
    if hasattr(sums.kind, "sqrt"):
        if top == 0:
            return sums.kind("0.0")
        rough = (sums.kind(top) / bottom).sqrt()
        for neighbour in (rough.next_plus(), rough.next_minus()):
            boundary = (_Fraction(rough) + _Fraction(neighbour)) / 2
            if exact > boundary * boundary if neighbour > rough else exact < boundary * boundary:
                return neighbour
        return rough
    # An integer root of over 64 bits, whose last bit records whether it is exact, rounds as the true root does.
    shift = max(66 - (top.bit_length() - bottom.bit_length()) // 2, 0)
    top <<= 2 * shift
    root = _math.isqrt(top // bottom)
    return (root | (root * root * bottom != top)) / (1 << shift)


def variance(data, xbar=None):
    sums, exact = _spread("variance", data, xbar, 1)
    return sums.rounded(exact)


def pvariance(data, mu=None):
    sums, exact = _spread("pvariance", data, mu, 0)
    return sums.rounded(exact)


def stdev(data, xbar=None):
    return _root(*_spread("stdev", data, xbar, 1))


def pstdev(data, mu=None):
    return _root(*_spread("pstdev", data, mu, 0))


def _check_pairs(name, x, y):
    if len(x) != len(y):
        raise StatisticsError(f"{name} requires that both inputs have same number of data points")
    if len(x) < 2:
        raise StatisticsError(f"{name} requires at least two data points")


def _centred(values):
    centre = fmean(values)
    return [value - centre for value in values]


def _dot(x, y):
    return _math.fsum(a * b for a, b in zip(x, y))


def covariance(x, y, /):
    _check_pairs("covariance", x, y)
    return _dot(_centred(x), _centred(y)) / (len(x) - 1)


def correlation(x, y, /):
    _check_pairs("correlation", x, y)
    x, y = _centred(x), _centred(y)
    scale = _math.sqrt(_dot(x, x) * _dot(y, y))
    if scale == 0:
        raise StatisticsError("at least one of the inputs is constant")
    return _dot(x, y) / scale


def linear_regression(x, y, /, *, proportional=False):
    _check_pairs("linear regression", x, y)
    across, up = (x, y) if proportional else (_centred(x), _centred(y))
    spread = _dot(across, across)
    if spread == 0:
        raise StatisticsError("x is constant")
    slope = _dot(across, up) / spread
    return LinearRegression(slope, 0.0 if proportional else fmean(y) - slope * fmean(x))
