"""`pad`. Axes are padded in turn, so a corner is filled from the borders of the earlier axes."""

import numpy as np
from numpy._composing import ALL, along, is_integral, order_of

__all__ = ["pad"]

STATISTICS = {"maximum": "max", "minimum": "min", "mean": "mean", "median": "median"}
KEYWORDS = {
    "constant": "constant_values",
    "linear_ramp": "end_values",
    "reflect": "reflect_type",
    "symmetric": "reflect_type",
    **dict.fromkeys(STATISTICS, "stat_length"),
    **dict.fromkeys(["edge", "wrap", "empty"]),
}


def pairs_of(values, rank):
    """A value for each end of each axis."""
    values = np.asarray(values)
    if values.ndim < 3 and values.size <= 2 and values.size and values.shape != (2, 1):
        return [(values.flat[0], values.flat[-1])] * rank
    return np.broadcast_to(values, (rank, 2)).tolist()


def lengths_of(values, rank):
    values = np.asarray(values)
    if not is_integral(values):
        values = np.rint(values)
    if values.size and values.min() < 0:
        raise ValueError("index can't contain negative values")
    return [(int(before), int(after)) for before, after in pairs_of(values, rank)]


def widths_of(pad_width, rank):
    if isinstance(pad_width, dict):
        by_axis, pad_width = pad_width, [(0, 0)] * rank
        for axis, width in by_axis.items():
            pad_width[axis] = width if isinstance(width, tuple) else (width, width)
    pad_width = np.asarray(pad_width)
    if pad_width.dtype.kind != "i":
        raise TypeError("`pad_width` must be of integral type.")
    return lengths_of(pad_width, rank)


class Borders:
    """One axis of the padded array, of which `start:stop` has its values so far."""

    def __init__(self, region, axis, widths):
        self.region, self.axis, self.length = region, axis, region.shape[axis]
        self.start, self.stop = widths[0], self.length - widths[1]

    def cut(self, start, stop):
        return self.region[along(self.axis, slice(start, stop))]

    def edges(self):
        return self.cut(self.start, self.start + 1), self.cut(self.stop - 1, self.stop)

    def fill(self, before, after):
        self.cut(0, self.start)[...] = before
        self.cut(self.stop, None)[...] = after

    def ramp(self, ends):
        before, after = [
            np.linspace(end, edge.squeeze(self.axis), width, endpoint=False, dtype=edge.dtype, axis=self.axis)
            for end, edge, width in zip(ends, self.edges(), (self.start, self.length - self.stop))
        ]
        self.fill(before, np.flip(after, self.axis))

    def summarise(self, mode, lengths):
        if 0 in lengths and mode in ("maximum", "minimum"):
            raise ValueError("stat_length of 0 yields no value for padding")
        first = self.cut(self.start, min(self.start + lengths[0], self.stop))
        last = self.cut(max(self.stop - lengths[1], self.start), self.stop)
        statistic = getattr(np, STATISTICS[mode])
        before = statistic(first, self.axis, keepdims=True)
        after = before if min(lengths) >= self.stop - self.start else statistic(last, self.axis, keepdims=True)
        if is_integral(self.region):
            before, after = before.round(), after.round()
        self.fill(before, after)

    def continue_pattern(self, mode, is_odd):
        """Copies as many whole periods as there are so far, so a wide border takes few steps."""
        skipped = int(mode == "reflect")
        period = self.stop - self.start - skipped
        if period + skipped == 1:
            return self.fill(*self.edges())
        while self.start > 0 or self.stop < self.length:
            start, stop = self.start, self.stop
            reach = (stop - start - skipped) // period * period
            left, right = min(reach, start), min(reach, self.length - stop)
            if mode == "wrap":
                before = self.cut(start + reach - left, start + reach)
                after = self.cut(stop - reach, stop - reach + right)
            else:
                before = np.flip(self.cut(start + skipped, start + skipped + left), self.axis)
                after = np.flip(self.cut(stop - skipped - right, stop - skipped), self.axis)
            if is_odd:
                first, last = self.edges()
                before, after = 2 * first - before, 2 * last - after
            self.cut(start - left, start)[...] = before
            self.cut(stop, stop + right)[...] = after
            self.start, self.stop = start - left, stop + right


def pad_by_function(padded, widths, function, keywords):
    for axis, pair in enumerate(widths):
        lanes = np.moveaxis(padded, axis, -1)
        for position in np.ndindex(lanes.shape[:-1]):
            function(lanes[position], pair, axis, keywords)
    return padded


def pad(array, pad_width, mode="constant", **kwargs):
    array = np.asarray(array)
    rank = array.ndim
    widths = widths_of(pad_width, rank)
    shape = [before + length + after for length, (before, after) in zip(array.shape, widths)]
    inside = tuple([slice(before, before + length) for length, (before, _) in zip(array.shape, widths)])
    padded = np.zeros(shape, array.dtype, order_of(array))
    padded[inside] = array
    if callable(mode):
        return pad_by_function(padded, widths, mode, kwargs)
    if mode not in KEYWORDS:
        raise ValueError(f"mode '{mode}' is not supported")
    strays = set(kwargs) - {KEYWORDS[mode]}
    if strays:
        raise ValueError(f"unsupported keyword arguments for mode '{mode}': {strays}")
    if mode == "empty" or (mode == "constant" and not kwargs):
        return padded
    if array.size == 0 and mode != "constant":
        for axis in range(rank):
            if array.shape[axis] == 0 and shape[axis]:
                raise ValueError(f"can't extend empty axis {axis} using modes other than 'constant' or 'empty'")
        return padded
    setting = kwargs.get(KEYWORDS[mode])
    if mode in STATISTICS:
        pairs = lengths_of(max(array.shape, default=0) if setting is None else setting, rank)
    elif mode in ("constant", "linear_ramp"):
        pairs = pairs_of(0 if setting is None else setting, rank)
    for axis in range(rank):
        borders = Borders(padded[(ALL,) * (axis + 1) + inside[axis + 1 :]], axis, widths[axis])
        if mode == "constant":
            borders.fill(*pairs[axis])
        elif mode == "edge":
            borders.fill(*borders.edges())
        elif mode == "linear_ramp":
            borders.ramp(pairs[axis])
        elif mode in STATISTICS:
            borders.summarise(mode, pairs[axis])
        else:
            borders.continue_pattern(mode, is_odd=setting == "odd")
    return padded
