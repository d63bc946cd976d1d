"""Exact rational numbers. A Fraction is always in lowest terms, with a positive denominator."""

from math import gcd as _gcd, isfinite as _isfinite

__all__ = ["Fraction"]

_HASH_MODULUS = (1 << 61) - 1
_allocate = object.__new__


def _reduced(numerator, denominator):
    """The fraction with these terms, which are in their final form already."""
    result = _allocate(Fraction)
    result._numerator = numerator
    result._denominator = denominator
    return result


def _is_decimal(value):
    return hasattr(value, "as_tuple") and hasattr(value, "as_integer_ratio")


def _parse(text):
    def integer(digits):
        if not all(group.isdecimal() for group in digits.split("_")):
            raise ValueError(f"Invalid literal for Fraction: {text!r}")
        return int(digits)

    def split_sign(signed):
        return -1 if signed.startswith("-") else 1, signed[1:] if signed.startswith(("+", "-")) else signed

    sign, body = split_sign(text.strip().lower())
    top, slash, bottom = body.partition("/")
    if slash:
        return sign * integer(top), integer(bottom)
    mantissa, marker, exponent = body.partition("e")
    whole, _, fraction = mantissa.partition(".")
    numerator = integer(whole) if whole or not fraction else 0
    places = len(fraction.replace("_", ""))
    if fraction:
        numerator = numerator * 10**places + integer(fraction)
    if marker:
        direction, exponent = split_sign(exponent)
        places -= direction * integer(exponent)
    return sign * numerator * 10 ** max(-places, 0), 10 ** max(places, 0)


def _is_rational(value):
    """NumPy's integers are no `int`s, but have a numerator and a denominator too."""
    return isinstance(value, (int, Fraction)) or hasattr(type(value), "__index__") and hasattr(value, "denominator")


def _terms(value):
    if _is_rational(value):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, str):
        return _parse(value)
    if isinstance(value, float) or _is_decimal(value):
        return value.as_integer_ratio()
    raise TypeError("argument should be a string or a Rational instance")


# Each of these takes the terms of a/b and c/d. Common factors are cancelled early, while the numbers are small.


def _add(a, b, c, d):
    shared = _gcd(b, d)
    if shared == 1:
        return _reduced(a * d + c * b, b * d)
    b //= shared
    top = a * (d // shared) + c * b
    shared = _gcd(top, shared)
    return _reduced(top // shared, b * (d // shared))


def _subtract(a, b, c, d):
    return _add(a, b, -c, d)


def _multiply(a, b, c, d):
    first, second = _gcd(a, d), _gcd(c, b)
    return _reduced((a // first) * (c // second), (b // second) * (d // first))


def _divide(a, b, c, d):
    if c == 0:
        sign = a // abs(a)  # Zero over zero fails here, with the message for integers.
        raise ZeroDivisionError(f"Fraction({sign}, 0)")
    return _multiply(a, b, d, c) if c > 0 else _multiply(a, b, -d, -c)


def _floor_divide(a, b, c, d):
    return a * d // (b * c)


def _remainder(a, b, c, d):
    return Fraction(a * d % (b * c), b * d)


def _divide_with_remainder(a, b, c, d):
    quotient, rest = divmod(a * d, b * c)
    return quotient, Fraction(rest, b * d)


def _operator(exact, inexact):
    """The plain and reflected methods of an operator."""

    def plain(self, other):
        if isinstance(other, Fraction):
            return exact(self._numerator, self._denominator, other._numerator, other._denominator)
        if isinstance(other, int):
            return exact(self._numerator, self._denominator, other, 1)
        if isinstance(other, (float, complex)):
            return inexact(float(self), other)
        return NotImplemented

    def reflected(self, other):
        if isinstance(other, (int, Fraction)):
            return exact(other.numerator, other.denominator, self._numerator, self._denominator)
        if isinstance(other, (float, complex)):
            return inexact(other, float(self))
        return NotImplemented

    return plain, reflected


def _ordering(holds):
    def method(self, other):
        if isinstance(other, Fraction):
            return holds(self._numerator * other._denominator, other._numerator * self._denominator)
        if isinstance(other, int):
            return holds(self._numerator, other * self._denominator)
        if isinstance(other, float):
            return method(self, Fraction(other)) if _isfinite(other) else holds(0.0, other)
        return NotImplemented

    return method


class Fraction:
    def __init__(self, numerator=0, denominator=None):
        if denominator is None:
            numerator, denominator = _terms(numerator)
        elif not (isinstance(numerator, int) and isinstance(denominator, int)):
            if not (_is_rational(numerator) and _is_rational(denominator)):
                raise TypeError("both arguments should be Rational instances")
            (a, b), (c, d) = _terms(numerator), _terms(denominator)
            numerator, denominator = a * d, c * b
        if denominator == 0:
            raise ZeroDivisionError(f"Fraction({numerator}, 0)")
        shared = _gcd(numerator, denominator)
        if denominator < 0:
            shared = -shared
        self._numerator = numerator // shared
        self._denominator = denominator // shared

    @classmethod
    def from_float(cls, f):
        if not isinstance(f, (int, float)):
            raise TypeError(f"{cls.__name__}.from_float() only takes floats, not {f!r} ({f.__class__.__name__})")
        return cls(f)

    @classmethod
    def from_decimal(cls, dec):
        if not (isinstance(dec, int) or _is_decimal(dec)):
            kind = dec.__class__.__name__
            raise TypeError(f"{cls.__name__}.from_decimal() only takes Decimals, not {dec!r} ({kind})")
        return cls(dec)

    @property
    def numerator(self):
        return self._numerator

    @property
    def denominator(self):
        return self._denominator

    @property
    def real(self):
        return +self

    @property
    def imag(self):
        return 0

    def conjugate(self):
        return +self

    def as_integer_ratio(self):
        return self._numerator, self._denominator

    def limit_denominator(self, max_denominator=1000000):
        if max_denominator < 1:
            raise ValueError("max_denominator should be at least 1")
        if self._denominator <= max_denominator:
            return +self
        # The answer is the last convergent of the continued fraction that fits, or the semiconvergent after it.
        older, newer = (0, 1), (1, 0)
        top, bottom = self._numerator, self._denominator
        while older[1] + top // bottom * newer[1] <= max_denominator:
            term = top // bottom
            older, newer = newer, (older[0] + term * newer[0], older[1] + term * newer[1])
            top, bottom = bottom, top % bottom
        term = (max_denominator - older[1]) // newer[1]
        between = Fraction(older[0] + term * newer[0], older[1] + term * newer[1])
        return min(Fraction(*newer), between, key=lambda candidate: abs(candidate - self))

    def __repr__(self):
        return f"{self.__class__.__name__}({self._numerator}, {self._denominator})"

    def __str__(self):
        return str(self._numerator) if self._denominator == 1 else f"{self._numerator}/{self._denominator}"

    __add__, __radd__ = _operator(_add, lambda x, y: x + y)
    __sub__, __rsub__ = _operator(_subtract, lambda x, y: x - y)
    __mul__, __rmul__ = _operator(_multiply, lambda x, y: x * y)
    __truediv__, __rtruediv__ = _operator(_divide, lambda x, y: x / y)
    __floordiv__, __rfloordiv__ = _operator(_floor_divide, lambda x, y: x // y)
    __mod__, __rmod__ = _operator(_remainder, lambda x, y: x % y)
    __divmod__, __rdivmod__ = _operator(_divide_with_remainder, divmod)

    def __pow__(self, exponent):
        if not _is_rational(exponent):
            return float(self) ** exponent
        if exponent.denominator != 1:
            return float(self) ** float(exponent)
        base = self if exponent >= 0 else 1 / self
        count = abs(int(exponent.numerator))
        return _reduced(base._numerator**count, base._denominator**count)

    def __rpow__(self, base):
        if self._denominator == 1 and self._numerator >= 0:
            return base**self._numerator
        if isinstance(base, int):
            return Fraction(base) ** self
        return base ** (self._numerator if self._denominator == 1 else float(self))

    def __pos__(self):
        return _reduced(self._numerator, self._denominator)

    def __neg__(self):
        return _reduced(-self._numerator, self._denominator)

    def __abs__(self):
        return _reduced(abs(self._numerator), self._denominator)

    def __bool__(self):
        return self._numerator != 0

    def __float__(self):
        return self._numerator / self._denominator

    def __complex__(self):
        return complex(float(self))

    def __floor__(self):
        return self._numerator // self._denominator

    def __ceil__(self):
        return -(-self._numerator // self._denominator)

    def __trunc__(self):
        return self.__ceil__() if self._numerator < 0 else self.__floor__()

    __int__ = __trunc__

    def __round__(self, ndigits=None):
        if ndigits is not None:
            scale = Fraction(10) ** ndigits
            return round(self * scale) / scale
        whole, rest = divmod(self._numerator, self._denominator)
        return whole + (2 * rest + whole % 2 > self._denominator)

    def __hash__(self):
        # The numerator over the denominator, in the arithmetic of hashes, so that equal numbers of any type agree.
        if self._denominator % _HASH_MODULUS == 0:
            return hash(self._numerator // abs(self._numerator) * float("inf"))
        return hash(self._numerator * pow(self._denominator, -1, _HASH_MODULUS))

    def __eq__(self, other):
        if isinstance(other, Fraction):
            return self._numerator == other._numerator and self._denominator == other._denominator
        if isinstance(other, int):
            return self._numerator == other and self._denominator == 1
        if isinstance(other, (float, complex)):
            return other.imag == 0 and _isfinite(other.real) and self == Fraction(other.real)
        return NotImplemented

    __lt__ = _ordering(lambda x, y: x < y)
    __le__ = _ordering(lambda x, y: x <= y)
    __gt__ = _ordering(lambda x, y: x > y)
    __ge__ = _ordering(lambda x, y: x >= y)

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self
