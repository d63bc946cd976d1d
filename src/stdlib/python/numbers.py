"""The numeric tower."""

from abc import ABCMeta, abstractmethod

__all__ = ["Complex", "Integral", "Number", "Rational", "Real"]


def _require(namespace, methods, properties=""):
    for name in methods.split() + properties.split():

        @abstractmethod
        def missing(self, *operands):
            raise NotImplementedError

        missing.__name__ = name
        namespace[name] = property(missing) if name in properties.split() else missing


class _Level(ABCMeta):
    """Makes a plain `ABCMeta` class, with the abstract members that its keywords list."""

    def __new__(cls, name, bases, namespace, methods, properties=""):
        _require(namespace, methods, properties)
        return ABCMeta(name, bases, namespace)


class Number(metaclass=ABCMeta):
    __slots__ = ()
    __hash__ = None


class Complex(
    Number,
    metaclass=_Level,
    methods="__complex__ __add__ __radd__ __neg__ __pos__ __mul__ __rmul__ __truediv__ __rtruediv__ __pow__ __rpow__ "
    "__abs__ conjugate __eq__",
    properties="real imag",
):
    __slots__ = ()

    def __bool__(self):
        return self != 0

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other


class Real(
    Complex,
    metaclass=_Level,
    methods="__float__ __trunc__ __floor__ __ceil__ __round__ __floordiv__ __rfloordiv__ __mod__ __rmod__ __lt__ __le__",
):
    __slots__ = ()

    def __divmod__(self, other):
        return self // other, self % other

    def __rdivmod__(self, other):
        return other // self, other % self

    def __complex__(self):
        return complex(float(self))

    def conjugate(self):
        return +self

    real = property(conjugate)
    imag = property(lambda self: 0)


class Rational(Real, metaclass=_Level, methods="", properties="numerator denominator"):
    __slots__ = ()

    def __float__(self):
        return int(self.numerator) / int(self.denominator)


class Integral(
    Rational,
    metaclass=_Level,
    methods="__int__ __pow__ __lshift__ __rlshift__ __rshift__ __rrshift__ __and__ __rand__ __xor__ __rxor__ __or__ "
    "__ror__ __invert__",
):
    __slots__ = ()

    def __index__(self):
        return int(self)

    def __float__(self):
        return float(int(self))

    numerator = property(lambda self: +self)
    denominator = property(lambda self: 1)


Number._register_by_name("decimal.Decimal numpy.number")
Complex._register_by_name("complex numpy.inexact")
Real._register_by_name("float numpy.floating")
Rational._register_by_name("fractions.Fraction")
Integral._register_by_name("int numpy.integer")
