"""Copies of an array with items put in or left out."""

import numpy as np
from numpy._composing import ALL, along, checked_axes, checked_axis, is_integral, order_of, replaced, with_rank

__all__ = ["insert", "delete", "trim_zeros"]


def array_and_axis(arr, axis):
    arr = np.asarray(arr)
    return (arr.ravel(), 0) if axis is None else (arr, checked_axis(axis, arr.ndim))


def lengthened(arr, axis, change):
    return np.empty(replaced(arr.shape, axis, arr.shape[axis] + change), arr.dtype, order_of(arr))


def out_of_bounds(position, axis, length):
    return IndexError(f"index {position} is out of bounds for axis {axis} with size {length}")


def positions_in(obj):
    positions = np.asarray(obj)
    return positions.astype(np.intp) if positions.size == 0 and positions is not obj else positions


def insert_run(arr, position, run, axis):
    length, count = arr.shape[axis], run.shape[axis]
    if not -length <= position <= length:
        raise out_of_bounds(position, axis, length)
    position += length if position < 0 else 0
    result = lengthened(arr, axis, count)
    result[along(axis, slice(position))] = arr[along(axis, slice(position))]
    result[along(axis, slice(position, position + count))] = run
    result[along(axis, slice(position + count, None))] = arr[along(axis, slice(position, None))]
    return result


def insert(arr, obj, values, axis=None):
    arr, axis = array_and_axis(arr, axis)
    length = arr.shape[axis]
    positions = np.arange(*obj.indices(length)) if isinstance(obj, slice) else positions_in(obj)
    if positions.dtype.kind == "b":
        if positions.ndim != 1:
            raise ValueError("boolean array argument obj to insert must be one dimensional")
        positions = positions.nonzero()[0]
    if positions.ndim > 1:
        raise ValueError("index array argument obj to insert must be one dimensional or scalar")
    if positions.size == 1:
        run = with_rank(np.asarray(values, arr.dtype), arr.ndim)
        return insert_run(arr, positions.item(), run if positions.ndim else np.moveaxis(run, 0, axis), axis)
    if positions.size and positions.min() < -length:
        raise out_of_bounds(positions.min(), axis, length)
    places = np.where(positions < 0, positions + length, positions)
    # Each new item is pushed along by those that go before it.
    places[places.argsort(kind="stable")] += np.arange(places.size, dtype=places.dtype)
    result = lengthened(arr, axis, places.size)
    is_old = np.ones(length + places.size, bool)
    is_old[places] = False
    result[along(axis, places)] = values
    result[along(axis, is_old)] = arr
    return result


def delete_one(arr, position, axis):
    length = arr.shape[axis]
    if not -length <= position < length:
        raise out_of_bounds(position, axis, length)
    position %= length
    result = lengthened(arr, axis, -1)
    result[along(axis, slice(position))] = arr[along(axis, slice(position))]
    result[along(axis, slice(position, None))] = arr[along(axis, slice(position + 1, None))]
    return result


def delete(arr, obj, axis=None):
    arr, axis = array_and_axis(arr, axis)
    length = arr.shape[axis]
    is_kept = np.ones(length, bool)
    if isinstance(obj, slice):
        is_kept[obj] = False
        return np.asarray(arr[along(axis, is_kept)], order=order_of(arr))
    positions = positions_in(obj)
    if positions.size == 1 and is_integral(positions):
        return delete_one(arr, positions.item(), axis)
    if positions.dtype.kind == "b" and positions.shape != (length,):
        raise ValueError(
            f"boolean array argument obj to delete must be one dimensional and match the axis length of {length}"
        )
    is_kept[positions] = False
    return arr[along(axis, is_kept)]


def trim_zeros(filt, trim="fb", axis=None):
    items, ends = np.asarray(filt), trim.lower()
    if ends not in ("fb", "bf", "f", "b"):
        raise ValueError(f"unexpected character(s) in `trim`: {ends!r}")
    axes = range(items.ndim) if axis is None else checked_axes(axis, items.ndim, "axis")
    if not axes:
        return filt
    window, occupied = [ALL] * items.ndim, items.nonzero()
    for k in axes:
        if occupied[k].size:
            first, last = occupied[k].min(), occupied[k].max()
            window[k] = slice(first if "f" in ends else None, last + 1 if "b" in ends else None)
        else:
            window[k] = slice(0)
    # A list stays a list.
    return filt[window[0]] if items.ndim == 1 else items[tuple(window)]
