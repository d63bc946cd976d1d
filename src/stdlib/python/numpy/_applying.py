"""Calling a script's function on each item or lane of arrays."""

import math
from itertools import islice, repeat

import numpy as np
from numpy._composing import NOT_GIVEN, checked_axis, one_or_all

__all__ = ["vectorize", "apply_along_axis", "apply_over_axes"]


def apply_along_axis(func1d, axis, arr, *args, **kwargs):
    arr = np.asarray(arr)
    axis = checked_axis(axis, arr.ndim)
    lanes = np.moveaxis(arr, axis, -1)
    outer, results = lanes.shape[:-1], None
    if 0 in outer:
        raise ValueError("Cannot apply_along_axis when any iteration dimensions are 0")
    for position in np.ndindex(outer):
        result = func1d(lanes[position], *args, **kwargs)
        if results is None:
            result = np.asarray(result)
            results = np.zeros(outer + result.shape, result.dtype)
        results[position] = result
    axes = list(range(results.ndim))
    return results.transpose(axes[:axis] + axes[len(outer) :] + axes[axis : len(outer)])


def apply_over_axes(func, a, axes):
    a = np.asarray(a)
    for axis in np.ravel(axes).tolist():
        axis += a.ndim if axis < 0 else 0
        result = func(a, axis)
        if result.ndim not in (a.ndim, a.ndim - 1):
            raise ValueError("function is not returning an array of the correct shape")
        a = result if result.ndim == a.ndim else np.expand_dims(result, axis)
    return a


def parse_signature(signature):
    """The names of the core axes of each input, and of each output."""
    text = "".join(signature.split())
    groups = [side[1:-1].split("),(") for side in text.split("->")]
    sides = [[tuple(group.split(",")) if group else () for group in side] for side in groups]
    spelled = "->".join(",".join(f"({','.join(group)})" for group in side) for side in sides)
    names = [name for side in sides for group in side for name in group]
    if len(sides) != 2 or spelled != text or not all(name.replace("_", "a").isalnum() for name in names):
        raise ValueError(f"not a valid gufunc signature: {text}")
    return sides


def learn_lengths(lengths, array, names):
    if array.ndim < len(names):
        raise ValueError(
            f"{array.ndim}-dimensional argument does not have enough dimensions for all core dimensions {names!r}"
        )
    for name, length in zip(names, array.shape[array.ndim - len(names) :]):
        if lengths.setdefault(name, length) != length:
            raise ValueError(f"inconsistent size for core dimension {name!r}: {length} vs {lengths[name]}")


class Operand:
    """An argument of a vectorised function. Anything but an array or a sequence is passed whole to every call."""

    def __init__(self, value):
        self.value = value
        self.array = np.asarray(value) if isinstance(value, (np.ndarray, list, tuple, range)) else None
        self.shape = () if self.array is None else self.array.shape

    def first(self):
        value = self.value
        if self.array is not None:
            return self.array.flat[0]
        is_number = isinstance(value, (float, complex)) or (isinstance(value, int) and abs(value) < 2**63)
        return np.asarray(value)[()] if is_number else value

    def items(self, shape):
        if self.array is None:
            return repeat(self.value, math.prod(shape))
        if self.array is not self.value and len(shape) == 1 and self.shape == shape:
            return self.value
        return np.broadcast_to(self.array, shape).ravel().tolist()


def order_for(operands):
    tables = [operand.array for operand in operands if sum(length > 1 for length in operand.shape) > 1]
    return "F" if tables and all(map(np.isfortran, tables)) else "C"


def as_tuple(result):
    return result if isinstance(result, tuple) else (result,)


def without_otypes():
    return ValueError("cannot call `vectorize` on size 0 inputs unless `otypes` is set")


class vectorize:
    __module__ = "numpy"

    def __init__(self, pyfunc=NOT_GIVEN, otypes=None, doc=None, excluded=None, cache=False, signature=None):
        if pyfunc is not NOT_GIVEN and not callable(pyfunc):
            raise TypeError("When used as a decorator, only keyword arguments can be used.")
        if otypes is not None and not np.iterable(otypes):
            raise ValueError("Invalid otype specification")
        self.otypes = None if otypes is None else [np.dtype(otype) for otype in otypes]
        self.excluded, self.cache, self.signature = set(excluded or ()), cache, signature
        self._core_axes = None if signature is None else parse_signature(signature)
        self._doc = doc
        self._wrap(pyfunc)

    def _wrap(self, pyfunc):
        self.pyfunc = self.__wrapped__ = pyfunc
        self.__doc__ = getattr(pyfunc, "__doc__", None) if self._doc is None else self._doc
        if hasattr(pyfunc, "__name__"):
            self.__name__ = pyfunc.__name__
        return self

    def __call__(self, *args, **kwargs):
        if self.pyfunc is NOT_GIVEN:
            if kwargs or len(args) != 1:
                raise TypeError("vectorize, as a decorator with arguments, takes the one function to wrap")
            return self._wrap(args[0])
        function, inputs = self._bind(args, kwargs) if kwargs or self.excluded else (self.pyfunc, args)
        if not inputs:
            return function()
        return self._map_cores(function, inputs) if self._core_axes else self._map_items(function, inputs)

    def _bind(self, args, kwargs):
        """A function of only the arguments that are mapped over, and those arguments."""
        places = [place for place in range(len(args)) if place not in self.excluded]
        names = [name for name in kwargs if name not in self.excluded]
        positional = list(args)

        def function(*items):
            for place, item in zip(places, items):
                positional[place] = item
            kwargs.update(zip(names, items[len(places) :]))
            return self.pyfunc(*positional, **kwargs)

        return function, [args[place] for place in places] + [kwargs[name] for name in names]

    def _map_items(self, function, inputs):
        operands = [Operand(value) for value in inputs]
        shape = np.broadcast_shapes(*[operand.shape for operand in operands])
        dtypes, results = self.otypes, []
        if dtypes is None:
            if 0 in shape:
                raise without_otypes()
            # This trial call is given NumPy's scalars, and the real ones Python's numbers.
            trial = function(*[operand.first() for operand in operands])
            dtypes = [np.asarray(item).dtype for item in as_tuple(trial)]
            results = [trial] if self.cache else []
        results.extend(map(function, *[islice(operand.items(shape), len(results), None) for operand in operands]))
        outputs = []
        for place, dtype in enumerate(dtypes):
            items = np.array(results if len(dtypes) == 1 else [result[place] for result in results], dtype)
            if items.ndim > 1:
                raise ValueError("setting an array element with a sequence.")
            outputs.append(np.asarray(items.reshape(shape), order=order_for(operands)))
        return one_or_all(outputs)

    def _map_cores(self, function, inputs):
        input_axes, output_axes = self._core_axes
        if len(inputs) != len(input_axes):
            raise TypeError(f"wrong number of positional arguments: expected {len(input_axes)}, got {len(inputs)}")
        arrays, lengths = [np.asarray(value) for value in inputs], {}
        for array, names in zip(arrays, input_axes):
            learn_lengths(lengths, array, names)
        outer = np.broadcast_shapes(*[a.shape[: a.ndim - len(names)] for a, names in zip(arrays, input_axes)])

        def shape_for(names):
            return outer + tuple([lengths[name] for name in names])

        arrays = [np.broadcast_to(array, shape_for(names)) for array, names in zip(arrays, input_axes)]
        outputs = None
        for position in np.ndindex(outer):
            results = as_tuple(function(*[array[position] for array in arrays]))
            if len(results) != len(output_axes):
                counts = f"expected {len(output_axes)}, got {len(results)}"
                raise ValueError(f"wrong number of outputs from pyfunc: {counts}")
            if outputs is None:
                results = [np.asarray(result) for result in results]
                for result, names in zip(results, output_axes):
                    learn_lengths(lengths, result, names)
                dtypes = self.otypes or [result.dtype for result in results]
                outputs = [np.empty(shape_for(names), dtype) for names, dtype in zip(output_axes, dtypes)]
            for output, result in zip(outputs, results):
                output[position] = result
        if outputs is None:
            if self.otypes is None:
                raise without_otypes()
            if any(name not in lengths for names in output_axes for name in names):
                raise ValueError(
                    "cannot call `vectorize` with a signature including new output dimensions on size 0 inputs"
                )
            outputs = [np.empty(shape_for(names), dtype) for names, dtype in zip(output_axes, self.otypes)]
        return one_or_all(outputs)
