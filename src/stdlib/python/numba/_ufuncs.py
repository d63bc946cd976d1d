"""`vectorize` and `guvectorize`: a function of items, or of small arrays, broadcast over the rest."""

import numpy as np
from numba import _watch_overflow, types

__all__ = ["vectorize", "guvectorize"]

_NUMBERS = int, float, complex, np.generic


def _split(text):
    """At the commas outside square brackets."""
    pieces = [""]
    for piece in text.split(","):
        if pieces[-1].count("[") > pieces[-1].count("]"):
            pieces[-1] += "," + piece
        else:
            pieces.append(piece)
    return [piece.strip() for piece in pieces if piece.strip()]


def _dtype_of(kind):
    if isinstance(kind, str):
        name = kind.partition("[")[0].strip()
        kind = getattr(types, name, None)
        if kind is None:
            raise NameError(f"name {name!r} is not defined")
    kind = kind.dtype if isinstance(kind, types.Array) else kind
    return kind.dtype if isinstance(kind, types.Number) else None


def _read_signature(signature):
    """The dtype of the result, if it is given, and those of the arguments."""
    if isinstance(signature, str):
        result, _, args = signature.strip().removesuffix(")").rpartition("(")
        result, args = result or None, _split(args)
    elif isinstance(signature, tuple):
        result, args = None, signature
    else:
        result, args = signature.return_type, signature.args
    return _dtype_of(result), [_dtype_of(arg) for arg in args]


def _fits(arg, dtype):
    if type(arg) in (bool, int, float, complex):
        return np.result_type(arg, dtype) == dtype
    return np.can_cast(np.asarray(arg).dtype, dtype)


class _Broadcasting:
    def __init__(self, function, signatures):
        _watch_overflow(function)
        self.py_func = self.__wrapped__ = function
        self.__name__, self.__doc__ = function.__name__, function.__doc__
        signatures = signatures if isinstance(signatures, list) else [signatures]
        self._signatures = [_read_signature(signature) for signature in signatures]

    def _choose(self, args):
        """The dtypes of the first signature that takes the arguments. Without signatures, they stay as they are."""
        if not self._signatures:
            return None, [None] * len(args)
        for result, dtypes in self._signatures:
            if all(_fits(arg, dtype) for arg, dtype in zip(args, dtypes)):
                return result, dtypes
        raise TypeError(
            f"ufunc {self.__name__!r} not supported for the input types, and the inputs could not be safely coerced "
            "to any supported types according to the casting rule ''safe''"
        )

    def _refuse(self, options):
        for name in options:
            _unsupported(f"the keyword {name} in a call of a function from numba.vectorize or guvectorize")


class DUFunc(_Broadcasting):
    def __init__(self, function, signatures, identity):
        super().__init__(function, signatures)
        self.identity = None if identity == "reorderable" else identity
        # For each tuple of the types of numbers that it has met, the types of the result and of the arguments.
        self._casts = {}

    def __repr__(self):
        return f"<numba._DUFunc {self.__name__!r}>"

    def _on_numbers(self, args, kinds):
        if kinds not in self._casts:
            result, dtypes = self._choose(args)
            casts = [np.asarray(arg, dtype).dtype.type for arg, dtype in zip(args, dtypes)]
            self._casts[kinds] = None if result is None else result.type, casts
        result, casts = self._casts[kinds]
        value = self.py_func(*[cast(arg) for cast, arg in zip(casts, args)])
        return value if type(value) is result else np.asarray(value).astype(result or type(value))[()]

    def __call__(self, *args, out=None, **options):
        self._refuse(options)
        kinds = tuple(map(type, args))
        if out is None and (kinds in self._casts or all(issubclass(kind, _NUMBERS) for kind in kinds)):
            return self._on_numbers(args, kinds)
        if self._signatures and len(args) == len(self._signatures[0][1]) + 1:
            *args, out = args
        result, dtypes = self._choose(args)
        arrays = np.broadcast_arrays(*[np.asarray(arg, dtype) for arg, dtype in zip(args, dtypes)])
        items = np.array(list(map(self.py_func, *[array.ravel() for array in arrays])))
        items = items.astype(items.dtype if result is None else result).reshape(arrays[0].shape)
        if out is None:
            return items[()]
        np.copyto(out, items)
        return out

    def _running(self, array, axis):
        rows = iter(np.moveaxis(array, axis, 0))
        total = next(rows)
        yield total
        for row in rows:
            total = self(total, row)
            yield total

    def accumulate(self, array, axis=0):
        array = np.asarray(array)
        return np.stack(list(self._running(array, axis)), axis) if array.size else array.copy()

    def reduce(self, array, axis=0):
        array, axis = (np.ravel(array), 0) if axis is None else (np.asarray(array), axis)
        if array.shape[axis] == 0:
            if self.identity is None:
                raise ValueError(f"zero-size array to reduction operation {self.__name__} which has no identity")
            return np.full(np.moveaxis(array, axis, 0).shape[1:], self.identity, array.dtype)[()]
        for total in self._running(array, axis):
            pass
        return total.copy()

    def outer(self, a, b):
        return self(np.reshape(a, np.shape(a) + (1,) * np.ndim(b)), b)


def vectorize(ftylist_or_function=(), *, identity=None, **options):
    if callable(ftylist_or_function) and not isinstance(ftylist_or_function, types.Type):
        return DUFunc(ftylist_or_function, [], identity)
    return lambda function: DUFunc(function, ftylist_or_function or [], identity)


class GUFunc(_Broadcasting):
    def __init__(self, function, signatures, layout):
        super().__init__(function, signatures)
        self.signature = layout.replace(" ", "")
        self._inputs, self._outputs = [
            [_split(axes) for axes in side[1:-1].split("),(")] if side else []
            for side in self.signature.partition("->")[::2]
        ]

    def __repr__(self):
        return f"<numba._GUFunc {self.__name__!r}>"

    def _measure(self, arrays, cores):
        """The length of each named axis, and the shape that the other axes broadcast to."""
        lengths, outer = {}, []
        for place, (array, core) in enumerate(zip(arrays, cores)):
            if array.ndim < len(core):
                raise ValueError(f"{self.__name__}: Input operand {place} does not have enough dimensions")
            outer.append(array.shape[: array.ndim - len(core)])
            for name, length in zip(core, array.shape[array.ndim - len(core) :]):
                if lengths.setdefault(name, length) != length:
                    raise ValueError(
                        f"{self.__name__}: operand {place} has a mismatch in its core dimension {name}, with gufunc "
                        f"signature {self.signature} (size {length} is different from {lengths[name]})"
                    )
        return lengths, np.broadcast_shapes(*outer)

    def __call__(self, *args, out=None, **options):
        self._refuse(options)
        count = len(self._inputs)
        outputs = list(args[count:] if out is None else out if isinstance(out, tuple) else [out])
        if len(args) < count or len(outputs) not in (0, len(self._outputs)):
            raise TypeError(f"{self.__name__}() takes {count} inputs and {len(self._outputs)} outputs")
        if self._outputs and not outputs and not self._signatures:
            raise TypeError(f"Too few arguments for function {self.__name__!r}: pass its outputs, or give signatures")
        dtypes = self._choose(args[:count])[1]
        inputs = [np.asarray(arg, dtype) for arg, dtype in zip(args[:count], dtypes)]
        lengths, outer = self._measure(inputs + outputs, self._inputs + self._outputs)
        shapes = [outer + tuple(lengths[name] for name in core) for core in self._inputs + self._outputs]
        outputs = outputs or [np.zeros(shape, dtype) for shape, dtype in zip(shapes[count:], dtypes[count:])]
        operands = [it if it.shape == shape else np.broadcast_to(it, shape) for it, shape in zip(inputs, shapes)]
        # A single output is written through an array of one item.
        operands += [output if core else output[..., None] for output, core in zip(outputs, self._outputs)]
        for index in np.ndindex(outer):
            self.py_func(*[operand[index] for operand in operands])
        results = tuple(output if output.ndim else output[()] for output in outputs)
        return results[0] if len(results) == 1 else results or None


def guvectorize(*args, **options):
    signatures, layout = args if len(args) == 2 else ([], *args)
    return lambda function: GUFunc(function, signatures, layout)
