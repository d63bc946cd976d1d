"""Putting arrays together from pieces, and taking them apart."""

import math

import numpy as np
from numpy._composing import along, lengths_in, with_rank

__all__ = [
    "dstack", "column_stack", "block", "resize", "split", "array_split", "hsplit", "vsplit", "dsplit", "unstack",
]


def arrays_in(sequence):
    if not hasattr(sequence, "__getitem__"):
        raise TypeError('arrays to stack must be passed as a "sequence" type such as list or tuple.')
    return [np.asarray(item) for item in sequence]


def dstack(tup):
    return np.concatenate([np.atleast_3d(a) for a in arrays_in(tup)], 2)


def column_stack(tup):
    return np.concatenate([with_rank(a, 2).T if a.ndim < 2 else a for a in arrays_in(tup)], 1)


def spell_path(path):
    return "arrays" + "".join(f"[{step}]" for step in path)


def gather_blocks(node, path, leaves):
    """`node` with arrays for its leaves, each of which is added to `leaves` with its path."""
    if isinstance(node, tuple):
        raise TypeError(
            f"{spell_path(path)} is a tuple. Only lists can be used to arrange blocks, and np.block does not allow "
            "implicit conversion from tuple to ndarray."
        )
    if isinstance(node, list):
        if not node:
            raise ValueError(f"List at {spell_path(path)} cannot be empty")
        return [gather_blocks(child, path + [step], leaves) for step, child in enumerate(node)]
    if leaves and len(path) != len(leaves[0][0]):
        raise ValueError(
            f"List depths are mismatched. First element was at depth {len(leaves[0][0])}, "
            f"but there is an element at depth {len(path)} ({spell_path(path)})"
        )
    leaves.append((path, np.asarray(node)))
    return leaves[-1][1]


def join_blocks(node, depth, rank):
    if depth == 0:
        return with_rank(node, rank)
    return np.concatenate([join_blocks(child, depth - 1, rank) for child in node], -depth)


def block(arrays):
    leaves = []
    tree = gather_blocks(arrays, [], leaves)
    depth = len(leaves[0][0])
    return join_blocks(tree, depth, max(depth, *[leaf.ndim for _, leaf in leaves])) if depth else tree.copy()


def resize(a, new_shape):
    items, shape = np.ravel(a), lengths_in(new_shape)
    if any(length < 0 for length in shape):
        raise ValueError("all elements of `new_shape` must be non-negative")
    size = math.prod(shape)
    if size == 0 or items.size == 0:
        return np.zeros(shape, items.dtype)
    return np.tile(items[:size], -(-size // items.size))[:size].reshape(shape)


def array_split(ary, indices_or_sections, axis=0):
    ary = np.asarray(ary)
    length = ary.shape[axis]
    if np.iterable(indices_or_sections):
        cuts = [0, *indices_or_sections, length]
    else:
        count = int(indices_or_sections)
        if count <= 0:
            raise ValueError("number sections must be larger than 0.")
        each, spare = divmod(length, count)
        cuts = [each * section + min(section, spare) for section in range(count + 1)]
    return [ary[along(axis % ary.ndim, slice(start, stop))] for start, stop in zip(cuts, cuts[1:])]


def split(ary, indices_or_sections, axis=0):
    if not np.iterable(indices_or_sections) and np.shape(ary)[axis] % indices_or_sections:
        raise ValueError("array split does not result in an equal division")
    return array_split(ary, indices_or_sections, axis)


def require_rank(name, ary, rank):
    if np.ndim(ary) < rank:
        raise ValueError(f"{name} only works on arrays of {rank} or more dimensions")


def hsplit(ary, indices_or_sections):
    require_rank("hsplit", ary, 1)
    return split(ary, indices_or_sections, min(np.ndim(ary) - 1, 1))


def vsplit(ary, indices_or_sections):
    require_rank("vsplit", ary, 2)
    return split(ary, indices_or_sections, 0)


def dsplit(ary, indices_or_sections):
    require_rank("dsplit", ary, 3)
    return split(ary, indices_or_sections, 2)


def unstack(x, /, *, axis=0):
    if x.ndim == 0:
        raise ValueError("Input array must be at least 1-d.")
    return tuple(np.moveaxis(x, axis, 0))
