"""Numba's types, so that signatures and specifications can be written. Only `vectorize` reads them."""


class Type:
    _is_numba_type = True

    def __init__(self, name):
        self.name = name

    def __repr__(self):
        return self.name

    def __eq__(self, other):
        return isinstance(other, Type) and self.name == other.name

    def __hash__(self):
        return hash(self.name)

    def __call__(self, *args):
        if len(args) == 1 and not isinstance(args[0], Type):
            return self.cast_python_value(args[0])
        return Signature(self, args)

    def __getitem__(self, axes):
        axes = axes if isinstance(axes, tuple) else (axes,)
        if not all(isinstance(axis, slice) for axis in axes):
            raise KeyError(f"Can only index numba types with slices with no start or stop, got {axes}.")
        return Array(self, len(axes), "C" if axes[-1].step == 1 else "F" if axes[0].step == 1 else "A")

    def cast_python_value(self, value):
        raise NotImplementedError


class Number(Type):
    _scalar_type = None

    def __call__(self, *args):
        # A cast may be in a hot loop.
        if self._scalar_type is None or len(args) != 1 or isinstance(args[0], Type):
            return super().__call__(*args)
        return self._scalar_type(args[0])

    @property
    def dtype(self):
        import numpy

        return numpy.dtype(self.name)

    def cast_python_value(self, value):
        self._scalar_type = self.dtype.type
        return self._scalar_type(value)


class Array(Type):
    def __init__(self, dtype, ndim, layout, readonly=False, name=None, aligned=True):
        self.dtype, self.ndim, self.layout = dtype, ndim, layout
        self.name = name or f"{'readonly ' if readonly else ''}array({dtype}, {ndim}d, {layout})"


class Signature:
    _is_numba_type = True

    def __init__(self, return_type, args):
        self.return_type, self.args = return_type, args

    def __repr__(self):
        return f"{self.args} -> {self.return_type}"


class _Deferred(Type):
    def define(self, definition):
        self.definition = definition


def deferred_type():
    return _Deferred("deferred")


def UniTuple(dtype, count):
    return Type(f"UniTuple({dtype} x {count})")


def Tuple(types):
    return Type(f"Tuple({', '.join(map(str, types))})")


def List(dtype, reflected=False):
    return Type(f"list({dtype})")


def Set(dtype, reflected=False):
    return Type(f"set({dtype})")


def ListType(itemty):
    return Type(f"ListType[{itemty}]")


def DictType(keyty, valty):
    return Type(f"DictType[{keyty},{valty}]")


def FunctionType(signature):
    return Type(f"FunctionType[{signature}]")


def Optional(typ):
    return Type(f"OptionalType({typ})")


optional = Optional
boolean = bool_ = bool = b1 = Number("bool")
int8 = char = i1 = Number("int8")
int16 = short = i2 = Number("int16")
int32 = intc = i4 = Number("int32")
int64 = intp = int_ = long_ = longlong = i8 = Number("int64")
uint8 = byte = uchar = u1 = Number("uint8")
uint16 = ushort = u2 = Number("uint16")
uint32 = uintc = u4 = Number("uint32")
uint64 = uintp = uint = ulong = ulonglong = u8 = Number("uint64")
float32 = f4 = Number("float32")
float64 = double = f8 = Number("float64")
complex64 = c8 = Number("complex64")
complex128 = c16 = Number("complex128")
void = none = Type("none")
unicode_type = string = Type("unicode_type")
pyobject = Type("pyobject")
