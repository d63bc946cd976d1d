"""Products that are `dot` or `multiply` on rearranged operands."""

from operator import index

import numpy as np

__all__ = ["inner", "outer", "tensordot", "kron", "vecdot", "matvec", "vecmat"]


def inner(a, b, /):
    b = np.asarray(b)
    return np.dot(a, b if b.ndim < 2 or np.ndim(a) == 0 else b.mT)


def outer(a, b, out=None):
    return np.multiply(np.asarray(a).reshape(-1, 1), np.asarray(b).reshape(1, -1), out)


def _size(shape):
    size = 1
    for length in shape:
        size *= length
    return size


def _listed(axes):
    return list(axes) if np.ndim(axes) else [axes]


def tensordot(a, b, axes=2):
    a, b = np.asarray(a), np.asarray(b)
    if isinstance(axes, (tuple, list)) or np.ndim(axes):
        of_a, of_b = axes
        of_a, of_b = _listed(of_a), _listed(of_b)
    else:
        of_a, of_b = list(range(-index(axes), 0)), list(range(axes))
    if len(set(of_a)) < len(of_a) or len(set(of_b)) < len(of_b):
        raise ValueError("duplicate axes are not allowed in tensordot")
    shared = [a.shape[axis] for axis in of_a]
    if shared != [b.shape[axis] for axis in of_b]:
        raise ValueError("shape-mismatch for sum")
    of_a, of_b = [axis % a.ndim for axis in of_a], [axis % b.ndim for axis in of_b]
    a = a.transpose([axis for axis in range(a.ndim) if axis not in of_a] + of_a)
    b = b.transpose(of_b + [axis for axis in range(b.ndim) if axis not in of_b])
    rows, columns, terms = a.shape[: a.ndim - len(shared)], b.shape[len(shared) :], _size(shared)
    return np.dot(a.reshape(_size(rows), terms), b.reshape(terms, _size(columns))).reshape(rows + columns)


def kron(a, b):
    a, b = np.asarray(a), np.asarray(b)
    if a.ndim == 0 or b.ndim == 0:
        return np.multiply(a, b)
    rank = max(a.ndim, b.ndim)
    coarse, fine, shape = [], [], []
    for m, n in zip((1,) * (rank - a.ndim) + a.shape, (1,) * (rank - b.ndim) + b.shape):
        coarse += [m, 1]
        fine += [1, n]
        shape.append(m * n)
    return np.multiply(a.reshape(coarse), b.reshape(fine)).reshape(shape)


def _stacked(name, signature, left, right, keywords):
    """The product of two stacks of matrices, under the name of a function that works on vectors."""
    for keyword in keywords:
        if keyword in ("axes", "signature", "keepdims"):
            _unsupported(f"numpy.{name}({keyword}=...)")
    if left.shape[-1] != right.shape[-2]:
        raise ValueError(
            f"{name}: Input operand 1 has a mismatch in its core dimension 0, with gufunc signature {signature} "
            f"(size {right.shape[-2]} is different from {left.shape[-1]})"
        )
    return np.matmul(left, right, **keywords)


def _with_axes(name, position, x, least):
    x = np.asarray(x)
    if x.ndim < least:
        raise ValueError(
            f"{name}: Input operand {position} does not have enough dimensions (has {x.ndim}, requires {least})"
        )
    return x


def _conjugated(x):
    return x.conj() if x.dtype.kind == "c" else x


def _delivered(result, out):
    if out is None:
        return result[()]
    np.copyto(out, result)
    return out


def vecdot(x1, x2, /, out=None, *, axis=-1, **keywords):
    x1, x2 = _with_axes("vecdot", 0, x1, 1), _with_axes("vecdot", 1, x2, 1)
    left, right = _conjugated(np.moveaxis(x1, axis, -1))[..., None, :], np.moveaxis(x2, axis, -1)[..., None]
    return _delivered(_stacked("vecdot", "(n),(n)->()", left, right, keywords)[..., 0, 0], out)


def matvec(x1, x2, /, out=None, **keywords):
    left, right = _with_axes("matvec", 0, x1, 2), _with_axes("matvec", 1, x2, 1)[..., None]
    return _delivered(_stacked("matvec", "(m,n),(n)->(m)", left, right, keywords)[..., 0], out)


def vecmat(x1, x2, /, out=None, **keywords):
    left, right = _conjugated(_with_axes("vecmat", 0, x1, 1))[..., None, :], _with_axes("vecmat", 1, x2, 2)
    return _delivered(_stacked("vecmat", "(n),(n,m)->(m)", left, right, keywords)[..., 0, :], out)
