"""The types that `numba` itself names."""

from numba import types
from numba.types import *  # noqa: F403

__all__ = [
    "boolean", "bool_", "b1", "int8", "char", "i1", "int16", "short", "i2", "int32", "intc", "i4", "int64", "intp",
    "int_", "long_", "longlong", "i8", "uint8", "byte", "uchar", "u1", "uint16", "ushort", "u2", "uint32", "uintc",
    "u4", "uint64", "uintp", "uint", "ulong", "ulonglong", "u8", "float32", "f4", "float64", "double", "f8",
    "complex64", "c8", "complex128", "c16", "void", "none", "optional", "deferred_type", "typeof", "from_dtype",
]  # fmt: skip


def from_dtype(dtype):
    import numpy

    return types.Number(numpy.dtype(dtype).name)


def typeof(val):
    if hasattr(val, "dtype") and hasattr(val, "flags"):
        item = from_dtype(val.dtype)
        if type(val).__name__ != "ndarray":
            return item
        return types.Array(item, val.ndim, "C" if val.flags.c_contiguous else "F" if val.flags.f_contiguous else "A")
    if isinstance(val, tuple):
        items = [typeof(item) for item in val]
        return types.UniTuple(items[0], len(items)) if len(set(items)) == 1 else types.Tuple(items)
    names = {"bool": "boolean", "int": "int64", "float": "float64", "complex": "complex128", "str": "string"}
    return types.none if val is None else getattr(types, names.get(type(val).__name__, "pyobject"))
