"""Derivatives, integrals and running totals of sampled values."""

import numpy as np
from numpy._composing import (
    along, checked_axes, checked_axis, is_inexact, is_integral, lying_along, one_or_all, replaced,
)

__all__ = ["gradient", "trapezoid", "unwrap", "ediff1d", "cumulative_sum", "cumulative_prod"]


def steps_of(spacing, length):
    """One number if the samples are evenly spaced, and otherwise the distances between them."""
    points = np.asarray(spacing)
    if points.ndim == 0:
        return spacing
    if points.ndim > 1:
        raise ValueError("distances must be either scalars or 1d")
    if points.size != length:
        raise ValueError("when 1d, distances must match the length of the corresponding dimension")
    steps = np.diff(points.astype(float) if is_integral(points) else points)
    return steps[0] if (steps == steps[0]).all() else steps


def derivative(f, axis, steps, edge_order):
    if f.shape[axis] <= edge_order:
        raise ValueError(
            "Shape of array too small to calculate a numerical gradient, "
            "at least (edge_order + 1) elements are required."
        )
    result = np.empty_like(f, dtype=f.dtype if is_inexact(f) else float)
    y, slope = f.swapaxes(0, axis), result.swapaxes(0, axis)
    is_even = np.ndim(steps) == 0
    if is_even:
        slope[1:-1] = (y[2:] - y[:-2]) / (2.0 * steps)
    else:
        h, k = lying_along(steps[:-1], 0, f.ndim), lying_along(steps[1:], 0, f.ndim)
        slope[1:-1] = -k / (h * (h + k)) * y[:-2] + (k - h) / (h * k) * y[1:-1] + h / (k * (h + k)) * y[2:]
    if edge_order == 1:
        slope[0] = (y[1] - y[0]) / (steps if is_even else steps[0])
        slope[-1] = (y[-1] - y[-2]) / (steps if is_even else steps[-1])
    elif is_even:
        slope[0] = -1.5 / steps * y[0] + 2.0 / steps * y[1] + -0.5 / steps * y[2]
        slope[-1] = 0.5 / steps * y[-3] + -2.0 / steps * y[-2] + 1.5 / steps * y[-1]
    else:
        h, k = steps[:2]
        slope[0] = -(2.0 * h + k) / (h * (h + k)) * y[0] + (h + k) / (h * k) * y[1] + -h / (k * (h + k)) * y[2]
        h, k = steps[-2:]
        slope[-1] = k / (h * (h + k)) * y[-3] + -(h + k) / (h * k) * y[-2] + (2.0 * k + h) / (k * (h + k)) * y[-1]
    return result


def gradient(f, *varargs, axis=None, edge_order=1):
    f = np.asarray(f)
    axes = range(f.ndim) if axis is None else checked_axes(axis, f.ndim)
    spacings = varargs or (1.0,)
    if len(spacings) == 1 and np.ndim(spacings[0]) == 0:
        spacings *= len(axes)
    if len(spacings) != len(axes):
        raise TypeError("invalid number of arguments")
    steps = [steps_of(spacing, f.shape[k]) for k, spacing in zip(axes, spacings)]
    if edge_order > 2:
        raise ValueError("'edge_order' greater than 2 not supported")
    if is_integral(f):
        f = f.astype(float)
    return one_or_all([derivative(f, k, step, edge_order) for k, step in zip(axes, steps)])


def trapezoid(y, x=None, dx=1.0, axis=-1):
    y = np.asarray(y)
    position = list(range(y.ndim))[axis]
    if x is not None:
        x = np.asarray(x)
        dx = lying_along(np.diff(x), position, y.ndim) if x.ndim == 1 else np.diff(x, axis=axis)
    return (dx * (y[along(position, slice(1, None))] + y[along(position, slice(-1))]) / 2.0).sum(axis)


def unwrap(p, discont=None, axis=-1, *, period=6.283185307179586):
    p = np.asarray(p)
    jumps = np.diff(p, axis=axis)
    dtype = np.result_type(jumps, period)
    half = period // 2 if dtype.kind in "iu" else period / 2
    shortest = np.mod(jumps + half, period) - half
    if half * 2 == period:
        # A jump of just half a period keeps its direction.
        np.copyto(shortest, half, where=(shortest == -half) & (jumps > 0))
    corrections = shortest - jumps
    np.copyto(corrections, 0, where=abs(jumps) < (period / 2 if discont is None else discont))
    result, tail = p.astype(dtype), along(axis % p.ndim, slice(1, None))
    result[tail] = p[tail] + corrections.cumsum(axis)
    return result


def ediff1d(ary, to_end=None, to_begin=None):
    items = np.ravel(ary)

    def fitted(name, end):
        end = items[:0] if end is None else np.ravel(end)
        if not np.can_cast(end.dtype, items.dtype, "same_kind"):
            raise TypeError(f"dtype of `{name}` must be compatible with input `ary` under the `same_kind` rule.")
        return end.astype(items.dtype)

    if to_begin is None and to_end is None:
        return items[1:] - items[:-1]
    first, last = fitted("to_begin", to_begin), fitted("to_end", to_end)
    return np.concatenate([first, items[1:] - items[:-1], last])


def running(ufunc, x, axis, dtype, out, include_initial):
    x = np.atleast_1d(x)
    if axis is None and x.ndim > 1:
        raise ValueError("For arrays which have more than one dimension ``axis`` argument is required.")
    axis = checked_axis(axis or 0, x.ndim)
    if not include_initial:
        return ufunc.accumulate(x, axis, dtype, out)
    if out is None:
        totals = ufunc.accumulate(x, axis, dtype)
        first = np.full_like(totals, ufunc.identity, shape=replaced(x.shape, axis, 1))
        return np.concatenate([first, totals], axis)
    ufunc.accumulate(x, axis, dtype, out[along(axis, slice(1, None))])
    out[along(axis, 0)] = ufunc.identity
    return out


def cumulative_sum(x, /, *, axis=None, dtype=None, out=None, include_initial=False):
    return running(np.add, x, axis, dtype, out, include_initial)


def cumulative_prod(x, /, *, axis=None, dtype=None, out=None, include_initial=False):
    return running(np.multiply, x, axis, dtype, out, include_initial)
