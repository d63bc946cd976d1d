"""Coordinate grids, and ranges that are not evenly spaced."""

import math

import numpy as np
from numpy._composing import lying_along, with_rank

__all__ = ["meshgrid", "indices", "fromfunction", "mgrid", "ogrid", "ix_", "logspace", "geomspace"]


def meshgrid(*xi, copy=True, sparse=False, indexing="xy"):
    if indexing not in ("xy", "ij"):
        raise ValueError("Valid values for `indexing` are 'xy' and 'ij'.")
    axes = list(range(len(xi)))
    if indexing == "xy" and len(xi) > 1:
        axes[:2] = 1, 0
    grids = [lying_along(np.asarray(x), axis, len(xi)) for x, axis in zip(xi, axes)]
    if not sparse:
        grids = np.broadcast_arrays(*grids)
    return tuple([grid.copy() for grid in grids]) if copy else grids


def indices(dimensions, dtype=int, sparse=False):
    shape = tuple(dimensions)
    lines = [lying_along(np.arange(length, dtype=dtype), axis, len(shape)) for axis, length in enumerate(shape)]
    if sparse:
        return tuple(lines)
    grids = np.empty((len(shape),) + shape, dtype)
    for axis, line in enumerate(lines):
        grids[axis] = line
    return grids


def fromfunction(function, shape, *, dtype=float, like=None, **kwargs):
    if like is not None and not isinstance(like, np.ndarray):
        _unsupported("numpy.fromfunction(like=...)")
    return function(*indices(shape, dtype), **kwargs)


class Span:
    """A slice as a range of numbers. An imaginary step counts the points, and includes the end."""

    def __init__(self, key):
        self.start = 0 if key.start is None else key.start
        self.step = 1 if key.step is None else key.step
        self.is_counted = isinstance(self.step, (complex, np.complexfloating))
        self.numbers = [self.start, key.stop, abs(self.step)]
        if self.is_counted:
            self.count = int(abs(self.step))
            self.step = 1 if self.count == 1 else (key.stop - self.start) / float(self.count - 1)
        else:
            self.count = math.ceil((key.stop - self.start) / self.step)

    def points(self, dtype):
        return np.arange(self.count, dtype=dtype) * self.step + self.start


class Grid:
    def __init__(self, sparse):
        self.sparse = sparse

    def __getitem__(self, key):
        if isinstance(key, slice):
            span = Span(key)
            if span.is_counted:
                return span.points(np.result_type(*span.numbers))
            return np.arange(span.start, key.stop, span.step)
        spans = [Span(item) for item in key]
        dtype = np.result_type(0, *[number for span in spans for number in span.numbers])
        lines = [lying_along(span.points(dtype), axis, len(spans)) for axis, span in enumerate(spans)]
        if self.sparse:
            return tuple(lines)
        grids = np.empty([len(spans)] + [span.count for span in spans], dtype)
        for axis, line in enumerate(lines):
            grids[axis] = line
        return grids


mgrid = Grid(sparse=False)
ogrid = Grid(sparse=True)


def ix_(*args):
    lines = []
    for axis, sequence in enumerate(args):
        line = np.asarray(sequence)
        if line.ndim != 1:
            raise ValueError("Cross index must be 1 dimensional")
        if line.size == 0 and line is not sequence:
            line = line.astype(np.intp)
        elif line.dtype.kind == "b":
            line = line.nonzero()[0]
        lines.append(lying_along(line, axis, len(args)))
    return tuple(lines)


def logspace(start, stop, num=50, endpoint=True, base=10.0, dtype=None, axis=0):
    if np.ndim(base):
        operands = [np.asarray(operand) for operand in (start, stop, base)]
        rank = max(operand.ndim for operand in operands)
        start, stop, base = [with_rank(operand, rank) for operand in operands]
        base = np.expand_dims(base, axis)
    powers = np.power(base, np.linspace(start, stop, num, endpoint, axis=axis))
    return powers if dtype is None else powers.astype(dtype, copy=False)


def geomspace(start, stop, num=50, endpoint=True, dtype=None, axis=0):
    start, stop = np.asarray(start), np.asarray(stop)
    if not (start.all() and stop.all()):
        raise ValueError("Geometric sequence cannot include zero")
    working = np.result_type(start, stop, 1.0)
    if dtype is not None:
        working = np.result_type(working, dtype)
    # Turning the start onto the positive axis keeps the logarithms off their branch cut.
    direction = np.sign(start.astype(working))
    first, last = start.astype(working) / direction, stop.astype(working) / direction
    points = logspace(np.log10(first), np.log10(last), num, endpoint, dtype=working)
    if num > 0:
        points[0] = first
    if num > 1 and endpoint:
        points[-1] = last
    points *= direction
    return np.moveaxis(points, 0, axis).astype(working if dtype is None else dtype, copy=False)
