"""The limits of each dtype, and the families of dtypes."""

import numpy as np

__all__ = ["finfo", "iinfo", "issubdtype", "isscalar", "min_scalar_type", "typecodes"]

_RULE = "-" * 63
# The bits of the exponent and of the fraction, and the decimal digits that survive, by size in bytes.
_FORMATS = {2: (5, 10, 3), 4: (8, 23, 6), 8: (11, 52, 15)}
_finfos = {}

typecodes = {
    "Character": "c",
    "Integer": "bhilqnp",
    "UnsignedInteger": "BHILQNP",
    "Float": "efdg",
    "Complex": "FDG",
    "AllInteger": "bBhHiIlLqQnNpP",
    "AllFloat": "efdgFDG",
    "Datetime": "Mm",
    "All": "?bhilqnpBHILQNPefdgFDGSUVOMm",
}


def _dtype_of(thing):
    return np.dtype(type(thing) if type(thing) in (bool, int, float, complex) else thing)


class finfo:
    def __new__(cls, dtype):
        dtype = _dtype_of(dtype)
        if dtype.kind not in "fc":
            raise ValueError(f"data type {dtype.type!r} not inexact")
        size = dtype.itemsize // 2 if dtype.kind == "c" else dtype.itemsize
        if size not in _finfos:
            _finfos[size] = object.__new__(cls)
            _finfos[size]._measure(size)
        return _finfos[size]

    def _measure(self, size):
        self.dtype, self.bits = np.dtype(f"f{size}"), 8 * size
        self.nexp, self.nmant, self.precision = _FORMATS[size]
        self.iexp, self.machep, self.negep = self.nexp, -self.nmant, -self.nmant - 1
        self.maxexp = 2 ** (self.nexp - 1)
        self.minexp = 2 - self.maxexp
        number = self.dtype.type
        self.eps, self.epsneg = number(2.0**self.machep), number(2.0**self.negep)
        self.max = number((2 - 2.0**self.machep) * 2.0 ** (self.maxexp - 1))
        self.min = -self.max
        self.tiny = self.smallest_normal = number(2.0**self.minexp)
        self.smallest_subnormal = number(2.0 ** (self.minexp - self.nmant))
        self.resolution = number(float(f"1e-{self.precision}"))

    def __repr__(self):
        places = {16: 5, 32: 7, 64: 16}[self.bits]
        limits = f"min={self.min:.{places}e}, max={self.max:.{places}e}"
        return f"finfo(resolution={self.resolution!s}, {limits}, dtype={self.dtype})"

    def __str__(self):
        return (
            f"Machine parameters for {self.dtype}\n{_RULE}\n"
            f"precision = {self.precision}   resolution = {self.resolution!s}\n"
            f"machep = {self.machep}   eps =        {self.eps!s}\n"
            f"negep =  {self.negep}   epsneg =     {self.epsneg!s}\n"
            f"minexp = {self.minexp}   tiny =       {self.tiny!s}\n"
            f"maxexp = {self.maxexp}   max =        {self.max!s}\n"
            f"nexp =   {self.nexp}   min =        -max\n"
            f"smallest_normal = {self.tiny!s}   smallest_subnormal = {self.smallest_subnormal!s}\n{_RULE}\n"
        )


class iinfo:
    def __init__(self, int_type):
        self.dtype = _dtype_of(int_type)
        self.kind, self.bits = self.dtype.kind, 8 * self.dtype.itemsize
        if self.kind not in "iu":
            raise ValueError(f"Invalid integer data type {self.kind!r}.")
        self.key = f"{self.kind}{self.bits}"
        self.min = 0 if self.kind == "u" else -(1 << self.bits - 1)
        self.max = self.min + (1 << self.bits) - 1

    def __repr__(self):
        return f"iinfo(min={self.min}, max={self.max}, dtype={self.dtype})"

    def __str__(self):
        return f"Machine parameters for {self.dtype}\n{_RULE}\nmin = {self.min}\nmax = {self.max}\n{_RULE}\n"


def _family(thing):
    if isinstance(thing, type) and (issubclass(thing, np.generic) or thing in (str, bytes)):
        return thing
    return np.dtype(thing).type


def issubdtype(arg1, arg2):
    first, second = _family(arg1), _family(arg2)
    return second is np.generic or issubclass(first, second)


def isscalar(element):
    if isinstance(element, (np.generic, int, float, complex)) or type(element) in (str, bytes):
        return True
    return any(base.__module__ in ("fractions", "decimal", "numbers") for base in type(element).__mro__)


def min_scalar_type(a, /):
    a = np.asarray(a)
    if a.ndim or a.dtype.kind == "b":
        return a.dtype
    value = a.item()
    if a.dtype.kind in "iu":
        options = [iinfo(code) for code in ("bhil" if value < 0 else "BHIL")]
        return next(option.dtype for option in options if option.min <= value <= option.max)
    size = max(abs(value.real), abs(value.imag))
    if a.dtype.kind == "c":
        return np.dtype("F") if size < 3.4e38 else a.dtype
    if size < 65000 or size - size != 0:
        return np.dtype("e")
    return np.dtype("f") if size < 3.4e38 else a.dtype
