"""Counting items in bins. A bin holds its left edge, and the last holds its right edge too."""

import math
from operator import index

import numpy as np
from numpy._composing import is_integral, lying_along, warn

__all__ = ["histogram", "histogram_bin_edges", "histogram2d", "histogramdd", "digitize"]

# Items are counted in batches that stay in the cache. The rounding of summed weights depends on this size.
BATCH = 65536


def flat_samples(a, weights):
    a = np.asarray(a)
    if a.dtype.kind == "b":
        warn("Converting input from bool to <class 'numpy.uint8'> for compatibility.")
        a = a.astype(np.uint8)
    if weights is None:
        return a.ravel(), None
    if np.shape(weights) != a.shape:
        raise ValueError("weights should have the same shape as a.")
    return a.ravel(), np.ravel(weights)


def limits_of(samples, limits):
    if limits is not None:
        low, high = limits
        if low > high:
            raise ValueError("max must be larger than min in range parameter.")
    else:
        low, high = (samples.min(), samples.max()) if samples.size else (0, 1)
    if not (np.isfinite(low) and np.isfinite(high)):
        raise ValueError(f"{'autodetected' if limits is None else 'supplied'} range of [{low}, {high}] is not finite")
    return (low - 0.5, high + 0.5) if low == high else (low, high)


def edges_of(samples, bins, limits, weights):
    if isinstance(bins, str):
        from numpy._bin_widths import estimated_count, estimator_named

        estimator = estimator_named(bins)
        if weights is not None:
            raise TypeError("Automated estimation of the number of bins is not supported for weighted data")
        low, high = limits_of(samples, limits)
        inside = samples if limits is None else samples[(samples >= low) & (samples <= high)]
        count = estimated_count(estimator, inside, low, high)
    elif np.ndim(bins) == 0:
        try:
            count = index(bins)
        except TypeError:
            raise TypeError("`bins` must be an integer, a string, or an array") from None
        if count < 1:
            raise ValueError("`bins` must be positive, when an integer")
        low, high = limits_of(samples, limits)
    else:
        edges = np.asarray(bins)
        if edges.ndim != 1:
            raise ValueError("`bins` must be 1d, when an array")
        if (edges[:-1] > edges[1:]).any():
            raise ValueError("`bins` must increase monotonically, when an array")
        return edges
    edges = np.linspace(low, high, count + 1, dtype=np.result_type(low, high, samples, 1.0))
    if (edges[:-1] >= edges[1:]).any():
        raise ValueError(f"Too many bins for data range. Cannot create {count} finite-sized bins.")
    return edges


def histogram_bin_edges(a, bins=10, range=None, weights=None):
    samples, weights = flat_samples(a, weights)
    return edges_of(samples, bins, range, weights)


def batches(samples, weights):
    for start in range(0, samples.size, BATCH):
        yield samples[start : start + BATCH], None if weights is None else weights[start : start + BATCH]


def count_in_even_bins(samples, weights, edges, limits):
    count, low, high = edges.size - 1, edges[0], edges[-1]
    totals = np.zeros(count, np.intp if weights is None else weights.dtype)
    for items, loads in batches(samples, weights):
        if limits is not None and not (is_inside := (items >= limits[0]) & (items <= limits[1])).all():
            items, loads = items[is_inside], None if loads is None else loads[is_inside]
        items = items.astype(edges.dtype, copy=False)
        slots = np.minimum(((items - low) / (high - low) * count).astype(np.intp), count - 1)
        # The quotient can be one out beside an edge.
        slots -= items < edges.take(slots)
        slots += (items >= edges.take(slots + 1)) & (slots != count - 1)
        if totals.dtype.kind == "c":
            totals += np.bincount(slots, loads.real, count) + 1j * np.bincount(slots, loads.imag, count)
        else:
            totals += np.bincount(slots, loads, count).astype(totals.dtype)
    return totals


def count_by_sorting(samples, weights, edges):
    below = np.zeros(edges.size, np.intp if weights is None else weights.dtype)
    for items, loads in batches(samples, weights):
        order = None if loads is None else items.argsort()
        items = np.sort(items) if loads is None else items[order]
        ranks = np.concatenate([items.searchsorted(edges[:-1]), items.searchsorted(edges[-1:], "right")])
        below += ranks if loads is None else np.concatenate([np.zeros(1, loads.dtype), loads[order].cumsum()])[ranks]
    return np.diff(below)


def histogram(a, bins=10, range=None, density=None, weights=None):
    samples, weights = flat_samples(a, weights)
    edges = edges_of(samples, bins, range, weights)
    if isinstance(bins, str) or np.ndim(bins) == 0:
        totals = count_in_even_bins(samples, weights, edges, None if range is None else limits_of(samples, range))
    else:
        totals = count_by_sorting(samples, weights, edges)
    return totals / np.diff(edges).astype(float) / totals.sum() if density else totals, edges


def axis_edges(axis, samples, bins, limits):
    if np.ndim(bins) == 0:
        if bins < 1:
            raise ValueError(f"`bins[{axis}]` must be positive, when an integer")
        low, high = limits_of(samples, limits)
        if not is_integral(np.asarray(bins)):
            raise TypeError(f"`bins[{axis}]` must be an integer, when a scalar")
        return np.linspace(low, high, bins + 1)
    edges = np.asarray(bins)
    if edges.ndim != 1:
        raise ValueError(f"`bins[{axis}]` must be a scalar or 1d array")
    if (edges[:-1] > edges[1:]).any():
        raise ValueError(f"`bins[{axis}]` must be monotonically increasing, when an array")
    return edges


def histogramdd(sample, bins=10, range=None, density=None, weights=None):
    coordinates = sample.T if isinstance(sample, np.ndarray) and sample.ndim == 2 else np.atleast_2d(sample)
    rank = len(coordinates)
    if not np.iterable(bins):
        bins = [bins] * rank
    elif len(bins) != rank:
        raise ValueError("The dimension of bins must be equal to the dimension of the sample x.")
    if range is not None and len(range) != rank:
        raise ValueError("range argument must have one entry per dimension")
    all_edges, cells = [], 0
    for axis, samples in enumerate(coordinates):
        edges = axis_edges(axis, samples, bins[axis], None if range is None else range[axis])
        all_edges.append(edges)
        # Each axis has a spare bin at either end, for what falls outside.
        cells = cells * (edges.size + 1) + (edges.searchsorted(samples, "right") - (samples == edges[-1]))
    shape = [edges.size + 1 for edges in all_edges]
    totals = np.bincount(cells, weights, math.prod(shape)).reshape(shape).astype(float)[(slice(1, -1),) * rank]
    if density:
        whole = totals.sum()
        for axis, edges in enumerate(all_edges):
            totals = totals / lying_along(np.diff(edges), axis, rank)
        totals /= whole
    return totals, all_edges


def histogram2d(x, y, bins=10, range=None, density=None, weights=None):
    if len(x) != len(y):
        raise ValueError("x and y must have the same length.")
    if np.iterable(bins) and len(bins) > 2:
        bins = [np.asarray(bins)] * 2
    totals, edges = histogramdd([x, y], bins, range, density, weights)
    return totals, edges[0], edges[1]


def digitize(x, bins, right=False):
    x, bins = np.asarray(x), np.asarray(bins)
    if x.dtype.kind == "c":
        raise TypeError("x may not be complex")
    if bins.ndim != 1:
        raise ValueError(f"object {'too deep' if bins.ndim else 'of too small depth'} for desired array")
    side = "left" if right else "right"
    if not (bins[:-1] > bins[1:]).any():
        return bins.searchsorted(x, side)
    if (bins[:-1] < bins[1:]).any():
        raise ValueError("bins must be monotonically increasing or decreasing")
    return bins.size - bins[::-1].searchsorted(x, side)
