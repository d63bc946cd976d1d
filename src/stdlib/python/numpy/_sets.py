"""Arrays as sets."""

import math
from collections import namedtuple

import numpy as np
from numpy._composing import checked_axis, is_inexact, one_or_all

__all__ = [
    "unique", "unique_values", "unique_counts", "unique_inverse", "unique_all", "isin", "intersect1d", "union1d",
    "setdiff1d", "setxor1d",
]

UniqueCountsResult = namedtuple("UniqueCountsResult", "values counts")
UniqueInverseResult = namedtuple("UniqueInverseResult", "values inverse_indices")
UniqueAllResult = namedtuple("UniqueAllResult", "values indices inverse_indices counts")


def run_starts(ordered, equal_nan):
    """Which of the sorted items, or rows, differ from the one before."""
    is_first = np.ones(len(ordered), bool)
    differs = ordered[1:] != ordered[:-1]
    is_first[1:] = differs if ordered.ndim == 1 else differs.any(1)
    if equal_nan and ordered.ndim == 1 and ordered.size and is_inexact(ordered) and np.isnan(ordered[-1]):
        is_first[np.isnan(ordered).argmax() + 1 :] = False
    return is_first


def unique(
    ar, return_index=False, return_inverse=False, return_counts=False, axis=None, *, equal_nan=True, sorted=True
):
    ar = np.asarray(ar)
    if axis is not None:
        axis = checked_axis(axis, ar.ndim)
    is_flat = axis is None or ar.ndim == 1
    if is_flat:
        items = ar.ravel()
        order = items.argsort(kind="stable") if return_index or return_inverse else None
    else:
        slabs = np.moveaxis(ar, axis, 0)
        items = slabs.reshape(len(slabs), math.prod(slabs.shape[1:]))
        order = np.lexsort(items.T[::-1]) if items.size else np.arange(len(items))
    ordered = np.sort(items) if order is None else items[order]
    is_first = run_starts(ordered, equal_nan)
    values = ordered[is_first]
    results = [values if is_flat else np.moveaxis(values.reshape(values.shape[:1] + slabs.shape[1:]), 0, axis)]
    if return_index:
        results.append(order[is_first])
    if return_inverse:
        inverse = np.empty(len(items), np.intp)
        inverse[order] = is_first.cumsum() - 1
        results.append(inverse.reshape(ar.shape) if is_flat else inverse)
    if return_counts:
        results.append(np.diff(np.append(is_first.nonzero()[0], len(items))))
    return one_or_all(results)


def unique_values(x):
    return unique(x, equal_nan=False)


def unique_counts(x):
    return UniqueCountsResult(*unique(x, return_counts=True, equal_nan=False))


def unique_inverse(x):
    return UniqueInverseResult(*unique(x, return_inverse=True, equal_nan=False))


def unique_all(x):
    return UniqueAllResult(*unique(x, True, True, True, equal_nan=False))


def found_by_table(items, members, low, high):
    table = np.zeros(high - low + 1, bool)
    table[members.astype(np.intp) - low] = True
    items = items.astype(np.intp, copy=False)
    return table.take(items.clip(low, high) - low) & (items >= low) & (items <= high)


def found_among(items, members):
    if members.size <= 16:
        is_found = np.zeros(items.size, bool)
        for member in members:
            is_found |= items == member
        return is_found
    if np.can_cast(items.dtype, np.intp) and np.can_cast(members.dtype, np.intp):
        low, high = int(members.min()), int(members.max())
        if high - low <= 8 * (items.size + members.size):
            return found_by_table(items, members, low, high)
    if {items.dtype.kind, members.dtype.kind} == {"i", "u"}:
        # Their common type may be a float, which would merge neighbours.
        limits = np.iinfo(items.dtype)
        members = members[(members >= limits.min) & (members <= limits.max)].astype(items.dtype)
        return found_among(items, members)
    members = np.sort(members)
    return members.take(members.searchsorted(items), mode="clip") == items


def isin(element, test_elements, assume_unique=False, invert=False, *, kind=None):
    if kind not in (None, "sort", "table"):
        raise ValueError(f"Invalid kind: '{kind}'. Please use None, 'sort' or 'table'.")
    element, members = np.asarray(element), np.ravel(test_elements)
    if kind == "table" and (is_inexact(element) or is_inexact(members)):
        raise ValueError(
            "The 'table' method is only supported for boolean or integer arrays. Please select 'sort' or None for kind."
        )
    is_found = found_among(element.ravel(), members)
    return (~is_found if invert else is_found).reshape(element.shape)


def distinct(ar, assume_unique):
    return np.ravel(ar) if assume_unique else unique(ar)


def intersect1d(ar1, ar2, assume_unique=False, return_indices=False):
    if not return_indices:
        merged = np.sort(np.concatenate([distinct(ar1, assume_unique), distinct(ar2, assume_unique)]))
        return merged[:-1][merged[1:] == merged[:-1]]
    (first, first_places), (second, second_places) = [
        (np.ravel(ar), np.arange(np.size(ar))) if assume_unique else unique(ar, return_index=True) for ar in (ar1, ar2)
    ]
    merged = np.concatenate([first, second])
    order = merged.argsort(kind="stable")
    merged, places = merged[order], np.concatenate([first_places, second_places])[order]
    is_shared = merged[1:] == merged[:-1]
    return merged[:-1][is_shared], places[:-1][is_shared], places[1:][is_shared]


def union1d(ar1, ar2):
    return unique(np.concatenate([np.ravel(ar1), np.ravel(ar2)]))


def setdiff1d(ar1, ar2, assume_unique=False):
    items = distinct(ar1, assume_unique)
    return items[isin(items, ar2, invert=True)]


def setxor1d(ar1, ar2, assume_unique=False):
    merged = np.sort(np.concatenate([distinct(ar1, assume_unique), distinct(ar2, assume_unique)]))
    is_alone = run_starts(merged, equal_nan=False)
    is_alone[:-1] &= is_alone[1:]
    return merged[is_alone]
