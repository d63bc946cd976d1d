"""The objects that are subscripted to build an array or an index."""

import numpy as np
from numpy._composing import with_rank

__all__ = ["r_", "c_", "s_", "index_exp"]


def points_of(key):
    start, step = 0 if key.start is None else key.start, 1 if key.step is None else key.step
    if isinstance(step, (complex, np.complexfloating)):
        return np.linspace(start, key.stop, int(abs(step)))
    return np.arange(start, key.stop, step)


def raised(array, rank, position):
    """`array` with new axes round its own, which start at `position`."""
    extra = rank - array.ndim
    if extra <= 0:
        return array
    before = position if position >= 0 else position + extra + 1
    if not 0 <= before <= extra:
        raise ValueError("axes don't match array")
    return array.reshape((1,) * before + array.shape + (1,) * (extra - before))


class Joiner:
    def __init__(self, name, *settings):
        self.name, self.settings = name, settings

    def read_directive(self, text):
        """The axis to join along, the least rank, and where an array of lower rank has its axes."""
        if text in ("r", "c"):
            _unsupported(f"numpy.matrix, which numpy.{self.name}['{text}', ...] makes")
        try:
            numbers = tuple([int(word) for word in text.split(",")[:3]])
        except ValueError:
            raise ValueError("unknown special directive" + (f" {text!r}" if "," in text else "")) from None
        return numbers + self.settings[len(numbers) :]

    def __getitem__(self, key):
        if isinstance(key, str):
            _unsupported(f"numpy.matrix, which numpy.{self.name} makes from a string")
        items, settings = key if isinstance(key, tuple) else (key,), self.settings
        if items and isinstance(items[0], str):
            items, settings = items[1:], self.read_directive(items[0])
        axis, rank, position = settings
        pieces = []
        for item in items:
            if isinstance(item, str):
                raise ValueError("special directives must be the first entry.")
            if isinstance(item, slice):
                item = with_rank(points_of(item), rank).swapaxes(-1, position)
            elif not isinstance(item, (int, float, complex)):
                item = raised(np.asarray(item), rank, position)
            pieces.append(item)
        # Python's numbers are still bare here, so they do not widen the result.
        dtype = np.result_type(*pieces) if pieces else None
        return np.concatenate([with_rank(np.asarray(piece, dtype), rank) for piece in pieces], axis)


class IndexExpression:
    def __init__(self, maketuple):
        self.maketuple = maketuple

    def __getitem__(self, key):
        return (key,) if self.maketuple and not isinstance(key, tuple) else key


r_ = Joiner("r_", 0, 1, -1)
c_ = Joiner("c_", -1, 2, 0)
s_ = IndexExpression(maketuple=False)
index_exp = IndexExpression(maketuple=True)
