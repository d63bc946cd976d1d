"""Medians and quantiles. The methods are Hyndman and Fan's nine, and four that round the linear one's rank."""

import math

import numpy as np
from numpy._composing import checked_axes, delivered, is_inexact, warn

__all__ = ["median", "quantile", "percentile", "nanmedian", "nanquantile", "nanpercentile"]


def plotting_position(alpha, beta):
    return lambda n, q: n * q + (alpha + q * (1 - alpha - beta)) - 1


def nearest_even_rank(n, q):
    place = n * q - 1 - 0.5
    below = np.floor(place)
    return np.where((place == below) & (below % 2 == 1), below, below + 1)


# Where the quantile `q` lies among `n` sorted items, counted from 0.
PICKING = {
    "inverted_cdf": lambda n, q: np.ceil(n * q - 1),
    "closest_observation": nearest_even_rank,
    "lower": lambda n, q: np.floor((n - 1) * q),
    "higher": lambda n, q: np.ceil((n - 1) * q),
    "nearest": lambda n, q: np.rint((n - 1) * q),
}
INTERPOLATING = {
    "averaged_inverted_cdf": lambda n, q: n * q - 1,
    "interpolated_inverted_cdf": plotting_position(0, 1),
    "hazen": plotting_position(0.5, 0.5),
    "weibull": plotting_position(0, 0),
    "linear": lambda n, q: (n - 1) * q,
    "median_unbiased": plotting_position(1 / 3, 1 / 3),
    "normal_unbiased": plotting_position(3 / 8, 3 / 8),
    "midpoint": lambda n, q: 0.5 * (np.floor((n - 1) * q) + np.ceil((n - 1) * q)),
}


class Lanes:
    """An array as a table, with a row for each set of items that is reduced to one."""

    def __init__(self, a, axis, keepdims, may_overwrite, skips_nan):
        self.may_overwrite = may_overwrite and a.flags.writeable
        self.axes = tuple(range(a.ndim)) if axis is None else checked_axes(axis, a.ndim)
        self.others = tuple([k for k in range(a.ndim) if k not in self.axes])
        kept = [1 if k in self.axes else a.shape[k] for k in range(a.ndim) if keepdims or k in self.others]
        self.shape, self.length = tuple(kept), math.prod([a.shape[k] for k in self.axes])
        self.table = self.tabulate(a)
        self.counts, self.is_void = self.length, None
        is_nan = np.isnan(self.table) if is_inexact(a) else None
        if is_nan is None or not is_nan.any():
            return
        if skips_nan:
            self.is_void = is_nan.all(1)
            self.counts = np.maximum(self.length - is_nan.sum(1), 1)
            if self.is_void.any():
                warn("All-NaN slice encountered")
        else:
            self.is_void = is_nan.any(1)

    def tabulate(self, a):
        return a.transpose(self.others + self.axes).reshape(math.prod(self.shape), self.length)

    def at_ranks(self, *ranks):
        """The items of these ranks. Each array has a row for each quantile, and one column or one for each lane."""
        ordered = self.table if self.may_overwrite else self.table.copy()
        if 0 < ranks[0].size <= 4:
            ordered.partition(sorted({rank for array in ranks for rank in array.ravel().tolist()}), 1)
        else:
            ordered.sort(1)
        return [ordered[np.arange(len(ordered)), array] for array in ranks]

    def finish(self, values, leading, out):
        if self.is_void is not None:
            values[:, self.is_void] = np.nan
        return delivered(values.reshape(leading + self.shape), out)


def middle(a, axis, out, overwrite_input, keepdims, skips_nan):
    a = np.asarray(a)
    lanes = Lanes(a, axis, keepdims, overwrite_input, skips_nan)
    if a.size == 0:
        return (np.nanmean if skips_nan else np.mean)(a, lanes.axes, out=out, keepdims=keepdims)
    counts = np.reshape(lanes.counts, (1, -1))
    low, high = lanes.at_ranks((counts - 1) // 2, counts // 2)
    is_pair = counts % 2 == 0
    # An item that stands alone is not added to itself, which might overflow.
    values = np.mean([low, np.where(is_pair, high, np.zeros_like(high))], 0)
    np.copyto(values, low, where=~is_pair)
    result = lanes.finish(values, (), out)
    keeps_order = out is None and len(lanes.axes) == 1 and a.ndim > 2 and np.isfortran(a)
    return np.asfortranarray(result) if keeps_order else result


def median(a, axis=None, out=None, overwrite_input=False, keepdims=False):
    return middle(a, axis, out, overwrite_input, keepdims, skips_nan=False)


def nanmedian(a, axis=None, out=None, overwrite_input=False, keepdims=False):
    return middle(a, axis, out, overwrite_input, keepdims, skips_nan=True)


def interpolated(lanes, counts, q, method, is_weak):
    place = INTERPOLATING[method](counts, q)
    below = np.floor(place)
    share = place - below
    if method == "averaged_inverted_cdf":
        share = np.where(share == 0, 0.5, 1.0).astype(place.dtype)
    last = lanes.counts - 1
    low, high = lanes.at_ranks(*[np.clip(rank.astype(np.intp), 0, last) for rank in (below, below + 1)])
    gap, rest, is_upper = high - low, 1 - share, share >= 0.5
    if is_weak and is_inexact(gap):
        share, rest = share.astype(gap.dtype), rest.astype(gap.dtype)
    # Measuring from the nearer item keeps the result monotonic in `q`.
    return np.where(is_upper, high - gap * rest, low + gap * share)


def weighted(lanes, weights, q, skips_nan):
    order = lanes.table.argsort(1)
    ordered = np.take_along_axis(lanes.table, order, 1)
    weights = np.take_along_axis(weights, order, 1)
    if skips_nan and lanes.is_void is not None:
        weights = np.where(np.isnan(ordered), lanes.is_void[:, None], weights)
    shares = weights.cumsum(1, float)
    if not (np.isfinite(shares[:, -1]) & (shares[:, -1] > 0)).all():
        raise ValueError("Weights included NaN, inf or were all zero.")
    shares = (shares / shares[:, -1:]).astype(q.dtype if is_inexact(q) else float)
    # Leading items that weigh nothing are not even the quantile 0.
    shares[shares == 0] = -1
    ranks = np.array([(shares < level).sum(1) for level in q.ravel()], np.intp).reshape(q.size, len(ordered))
    return ordered[np.arange(len(ordered)), np.minimum(ranks, lanes.length - 1)]


def checked_weights(weights, a, axis, method):
    from numpy._moments import aligned_weights

    if method != "inverted_cdf":
        raise ValueError(f"Only method 'inverted_cdf' supports weights. Got: {method}.")
    weights = aligned_weights(weights, a, None if axis is None else checked_axes(axis, a.ndim, "axis"))
    if (weights < 0).any():
        raise ValueError("Weights must be non-negative.")
    return np.broadcast_to(weights, a.shape)


def quantiles(a, q, whole, axis, out, overwrite_input, method, keepdims, weights, skips_nan):
    """`q` runs from 0 to `whole`."""
    a, is_weak = np.asarray(a), type(q) in (int, float)
    if a.dtype.kind == "c":
        raise TypeError("a must be an array of real numbers")
    q = np.asarray(q if whole == 1 else np.divide(q, whole))
    if not ((q >= 0) & (q <= 1)).all():
        raise ValueError(f"{'Quantiles' if whole == 1 else 'Percentiles'} must be in the range [0, {whole}]")
    if weights is not None:
        weights = checked_weights(weights, a, axis, method)
    if q.ndim > 2:
        raise ValueError("q must be a scalar or 1d")
    if method not in PICKING and method not in INTERPOLATING:
        raise ValueError(f"{method!r} is not a valid method. Use one of: {', '.join([*INTERPOLATING, *PICKING])}")
    if skips_nan and a.size == 0:
        return np.nanmean(a, axis, out=out, keepdims=keepdims)
    lanes, column = Lanes(a, axis, keepdims, overwrite_input, skips_nan), q.reshape(-1, 1)
    if lanes.length == 0:
        raise IndexError("index -1 is out of bounds for axis 0 with size 0")
    counts = lanes.counts
    if isinstance(counts, np.ndarray) and is_inexact(q):
        counts = counts.astype(q.dtype)
    if not is_inexact(q):
        column = column.astype(np.intp)
    if weights is not None:
        values = weighted(lanes, lanes.tabulate(weights), column, skips_nan)
    elif method in PICKING or (method == "linear" and not is_inexact(q)):
        place = PICKING.get(method, INTERPOLATING["linear"])(counts, column)
        (values,) = lanes.at_ranks(np.clip(place.astype(np.intp), 0, lanes.counts - 1))
    else:
        values = interpolated(lanes, counts, column, method, is_weak)
    # NumPy skips NaNs a lane at a time, which shows in the order of its result.
    return lanes.finish(np.asfortranarray(values) if skips_nan and weights is None else values, q.shape, out)


def quantile(a, q, axis=None, out=None, overwrite_input=False, method="linear", keepdims=False, *, weights=None):
    return quantiles(a, q, 1, axis, out, overwrite_input, method, keepdims, weights, skips_nan=False)


def percentile(a, q, axis=None, out=None, overwrite_input=False, method="linear", keepdims=False, *, weights=None):
    return quantiles(a, q, 100, axis, out, overwrite_input, method, keepdims, weights, skips_nan=False)


def nanquantile(a, q, axis=None, out=None, overwrite_input=False, method="linear", keepdims=False, *, weights=None):
    return quantiles(a, q, 1, axis, out, overwrite_input, method, keepdims, weights, skips_nan=True)


def nanpercentile(a, q, axis=None, out=None, overwrite_input=False, method="linear", keepdims=False, *, weights=None):
    return quantiles(a, q, 100, axis, out, overwrite_input, method, keepdims, weights, skips_nan=True)
