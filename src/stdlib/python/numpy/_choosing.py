"""Picking and placing items by conditions."""

import numpy as np
from numpy._composing import delivered, operand

__all__ = ["select", "piecewise", "choose", "compress", "extract", "place", "putmask"]


def select(condlist, choicelist, default=0):
    if len(condlist) != len(choicelist):
        raise ValueError("list of cases must be same length as list of conditions")
    if len(condlist) == 0:
        raise ValueError("select with an empty condition list is not possible")
    conditions = [np.asarray(condition) for condition in condlist]
    choices = [operand(choice) for choice in [*choicelist, default]]
    for position, condition in enumerate(conditions):
        if condition.dtype.kind != "b":
            raise TypeError(f"invalid entry {position} in condlist: should be boolean ndarray")
    result = np.empty(np.broadcast_shapes(*map(np.shape, conditions + choices)), np.result_type(*choices))
    result[...] = np.asarray(choices.pop())
    # The first condition that holds wins, so it is written last.
    for condition, choice in zip(conditions[::-1], choices[::-1]):
        np.copyto(result, np.asarray(choice), casting="unsafe", where=condition)
    return result


def piecewise(x, condlist, funclist, *args, **kw):
    x = np.asarray(x)
    if np.isscalar(condlist) or (not isinstance(condlist[0], (list, np.ndarray)) and x.ndim):
        condlist = [condlist]
    conditions = np.asarray(condlist, bool)
    count = len(conditions)
    if len(funclist) not in (count, count + 1):
        raise ValueError(f"with {count} condition(s), either {count} or {count + 1} functions are expected")
    masks = list(conditions) if len(funclist) == count else [*conditions, ~conditions.any(0)]
    result = np.zeros_like(x)
    for mask, piece in zip(masks, funclist):
        if not callable(piece):
            result[mask] = piece
        elif (inputs := x[mask]).size:
            result[mask] = piece(inputs, *args, **kw)
    return result


def choose(a, choices, out=None, mode="raise"):
    picks = np.asarray(a).astype(np.intp, casting="safe", copy=False)
    options = [operand(choice) for choice in choices]
    if not options:
        raise ValueError("0-length sequence.")
    if mode == "wrap":
        picks = picks % len(options)
    elif mode == "clip":
        picks = picks.clip(0, len(options) - 1)
    elif mode != "raise":
        raise ValueError(f"clipmode must be one of 'clip', 'raise', or 'wrap' (got {mode!r})")
    result = np.empty(np.broadcast_shapes(picks.shape, *map(np.shape, options)), np.result_type(*options))
    if result.size and (picks.min() < 0 or picks.max() >= len(options)):
        raise ValueError("invalid entry in choice array")
    for number, option in enumerate(options):
        np.copyto(result, option, where=picks == number)
    return delivered(result, out)


def compress(condition, a, axis=None, out=None):
    condition = np.asarray(condition)
    if condition.ndim != 1:
        raise ValueError("condition must be a 1-d array")
    return np.take(a, condition.nonzero()[0], axis, out)


def extract(condition, arr):
    return compress(np.ravel(condition), arr)


def masked_positions(name, array, mask):
    if not isinstance(array, np.ndarray):
        raise TypeError(f"{name}: first argument must be an array")
    if np.size(mask) != array.size:
        raise ValueError(f"{name}: mask and data must be the same size")
    return np.flatnonzero(mask)


def items_for(array, values):
    if isinstance(values, np.ndarray):
        return values.astype(array.dtype, casting="safe").ravel()
    return np.asarray(values, array.dtype).ravel()


def place(arr, mask, vals):
    positions, items = masked_positions("place", arr, mask), items_for(arr, vals)
    if positions.size:
        if items.size == 0:
            raise ValueError("Cannot insert from an empty array!")
        arr.put(positions, items)


def putmask(a, /, mask, values):
    positions, items = masked_positions("putmask", a, mask), items_for(a, values)
    if positions.size and items.size:
        a.put(positions, items if items.size == 1 else items[positions % items.size])
