# The class Decimal, and the methods of Context that mirror its own.

from collections import namedtuple as _namedtuple
from math import gcd as _gcd

DecimalTuple = _namedtuple("DecimalTuple", ["sign", "digits", "exponent"])

_HASH_MODULUS = (1 << 61) - 1
_SPECIAL_EXPONENTS = (None, "F", "n", "N")


def _from_int(value):
    return _make(1, -value, 0) if value < 0 else _make(0, +value, 0)


def _operand(value):
    if isinstance(value, Decimal):
        return value
    if isinstance(value, int):
        return _from_int(value)
    raise TypeError(f"conversion from {value.__class__.__name__} to Decimal is not supported")


def _float_parts(value):
    if value - value != 0:
        return _parse(repr(value))
    top, bottom = abs(value).as_integer_ratio()
    twos = bottom.bit_length() - 1
    return int(repr(value)[0] == "-"), top * 5**twos, -twos, _FINITE


def _tuple_parts(value):
    if len(value) != 3:
        raise ValueError("argument must be a sequence of length 3")
    sign, digits, exponent = value
    if not isinstance(sign, int) or sign not in (0, 1):
        raise ValueError("sign must be an integer with the value 0 or 1")
    if isinstance(exponent, str) and exponent not in _SPECIAL_EXPONENTS:
        raise ValueError("string argument in the third position must be 'F', 'n' or 'N'")
    if not isinstance(exponent, (int, str)):
        raise ValueError("exponent must be an integer")
    if not isinstance(digits, (tuple, list)) or not all(isinstance(d, int) and 0 <= d <= 9 for d in digits):
        raise ValueError("coefficient must be a tuple of digits")
    coefficient = 0 if exponent == "F" else _from_digits("0" + "".join(str(+digit) for digit in digits))
    if isinstance(exponent, str):
        return +sign, coefficient, 0, _SPECIAL_EXPONENTS.index(exponent)
    return +sign, coefficient, exponent, _FINITE


def _operator(operation):
    """The plain and reflected methods of an operator."""

    def plain(self, other):
        if isinstance(other, Decimal):
            return operation(self, other, getcontext())
        return operation(self, _from_int(other), getcontext()) if isinstance(other, int) else NotImplemented

    def reflected(self, other):
        return operation(_operand(other), self, getcontext()) if isinstance(other, (int, Decimal)) else NotImplemented

    return plain, reflected


def _binary_method(operation):
    return lambda self, other, context=None: operation(self, _operand(other), context or getcontext())


def _comparison(*wanted):
    """A comparison that holds when the order of its operands is among `wanted`."""
    is_equality = wanted == (0,)

    def method(self, other):
        if isinstance(other, Decimal):
            pass
        elif isinstance(other, int):
            other = _from_int(other)
        elif isinstance(other, float) or is_equality and isinstance(other, complex) and other.imag == 0:
            if is_equality:
                getcontext().flags[FloatOperation] = True
            else:
                getcontext()._signal(FloatOperation)
            other = Decimal.from_float(other.real)
        elif hasattr(other, "denominator"):
            self = _make(self._sign, self._int * other.denominator, self._exp, self._kind)
            other = _from_int(other.numerator)
        else:
            return NotImplemented
        if self._kind < _NAN and other._kind < _NAN:
            return _order(self, other) in wanted
        if not is_equality or _SIGNALING_NAN in (self._kind, other._kind):
            getcontext()._invalid()
        return False

    return method


def _compare(a, b, context):
    return _nan_among(context, a, b) or _from_int(_order(a, b))


def _compare_signal(a, b, context):
    if a.is_nan() or b.is_nan():
        context._invalid()
    return _compare(a, b, context)


def _same_quantum(a, b, _):
    return a._exp == b._exp and min(a._kind, _NAN) == min(b._kind, _NAN)


def _scale(a, b, context):
    nan = _nan_among(context, a, b)
    if nan or b._kind or b._exp or b._int > 2 * (context._Emax + context._prec):
        return nan or context._invalid()
    return a if a._kind else _fit(a._sign, a._int, a._exp + int(b), context)


def _missing(name):
    return lambda *arguments, **keywords: _unsupported(f"Decimal.{name}")


class Decimal:
    def __init__(self, value="0", context=None):
        if isinstance(value, int):
            parts = int(value < 0), abs(value), 0, _FINITE
        elif isinstance(value, str):
            parts = _parse(value)
            if parts is None or not MIN_ETINY <= parts[2] <= MAX_EMAX:
                (context or getcontext())._invalid(InvalidOperation if parts else ConversionSyntax)
                parts = 0, 0, 0, _NAN
        elif isinstance(value, Decimal):
            parts = value._sign, value._int, value._exp, value._kind
        elif isinstance(value, float):
            (context or getcontext())._signal(FloatOperation)
            parts = _float_parts(value)
        else:
            parts = _tuple_parts(value) if isinstance(value, (tuple, list)) else _operand(value)
        self._sign, self._int, self._exp, self._kind = parts

    @classmethod
    def from_float(cls, f):
        if not isinstance(f, (int, float)):
            raise TypeError("argument must be int or float")
        return _from_int(f) if isinstance(f, int) else _make(*_float_parts(f))

    def _fitted(self, context):
        return self if self._kind else _fit(self._sign, self._int, self._exp, context)

    def _signed(self, sign, context):
        if self._kind:
            return _nan_among(context, self) or _infinity(sign)
        return _fit(sign if self._int or context._rounding == ROUND_FLOOR else 0, self._int, self._exp, context)

    def _check_finite(self, target):
        if self._kind == _INFINITY:
            raise OverflowError(f"cannot convert Infinity to {target}")
        if self._kind:
            raise ValueError(f"cannot convert NaN to {target}")

    def _to_int(self, rounding):
        self._check_finite("integer")
        magnitude = _rescale(self, 0, rounding)[0]
        return -magnitude if self._sign else magnitude

    # Text and conversions.

    def __str__(self):
        return _to_text(self, getcontext())

    def __repr__(self):
        return f"Decimal('{_to_text(self, getcontext())}')"

    def __format__(self, spec):
        return _format(self, spec, getcontext())

    def to_eng_string(self, context=None):
        return _to_text(self, context or getcontext(), True)

    def as_tuple(self):
        digits = () if self._kind >= _NAN and not self._int else tuple(map(int, _to_digits(self._int)))
        return DecimalTuple(self._sign, digits, _SPECIAL_EXPONENTS[self._kind] or self._exp)

    def as_integer_ratio(self):
        self._check_finite("integer ratio")
        if self._exp >= 0 or not self._int:
            return int(self), 1
        bottom = 10**-self._exp
        shared = _gcd(self._int, bottom)
        return (-self._int if self._sign else self._int) // shared, bottom // shared

    def __bool__(self):
        return self._kind != _FINITE or self._int != 0

    def __int__(self):
        return self._to_int(ROUND_DOWN)

    __trunc__ = __int__

    def __floor__(self):
        return self._to_int(ROUND_FLOOR)

    def __ceil__(self):
        return self._to_int(ROUND_CEILING)

    def __round__(self, ndigits=None):
        if ndigits is None:
            return self._to_int(ROUND_HALF_EVEN)
        if not isinstance(ndigits, int):
            raise TypeError("optional arg must be an integer")
        return self.quantize(_make(0, 1, -ndigits))

    def __float__(self):
        if self._kind == _SIGNALING_NAN:
            raise ValueError("cannot convert signaling NaN to float")
        return float(str(_make(self._sign, 0, 0, _NAN) if self._kind == _NAN else self))

    def __complex__(self):
        return complex(float(self))

    def __hash__(self):
        if self._kind == _SIGNALING_NAN:
            raise TypeError("Cannot hash a signaling NaN value")
        if self._kind:
            return hash(float(self))
        return hash((-self._int if self._sign else self._int) * pow(10, self._exp, _HASH_MODULUS))

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self

    real = property(__copy__)
    imag = property(lambda self: _make(0, 0, 0))
    conjugate = canonical = __copy__

    # Operators.

    __add__, __radd__ = _operator(_add)
    __sub__, __rsub__ = _operator(_subtract)
    __mul__, __rmul__ = _operator(_multiply)
    __truediv__, __rtruediv__ = _operator(_divide)
    __floordiv__, __rfloordiv__ = _operator(_divide_int)
    __mod__, __rmod__ = _operator(_remainder)
    __divmod__, __rdivmod__ = _operator(_divmod)
    __rpow__ = _operator(_power)[1]
    __eq__ = _comparison(0)
    __lt__ = _comparison(-1)
    __le__ = _comparison(-1, 0)
    __gt__ = _comparison(1)
    __ge__ = _comparison(0, 1)

    def __pow__(self, other, modulo=None):
        return getcontext().power(self, other, modulo) if isinstance(other, (int, Decimal)) else NotImplemented

    def __pos__(self):
        return self._signed(self._sign, getcontext())

    def __neg__(self):
        return self._signed(1 - self._sign, getcontext())

    def __abs__(self):
        return self._signed(0, getcontext())

    # Named operations.

    compare = _binary_method(_compare)
    compare_signal = _binary_method(_compare_signal)
    compare_total = _binary_method(lambda a, b, _: _from_int(_total_order(a, b)))
    compare_total_mag = _binary_method(lambda a, b, _: _from_int(_total_order(a.copy_abs(), b.copy_abs())))
    copy_sign = _binary_method(lambda a, b, _: _make(b._sign, a._int, a._exp, a._kind))
    max = _binary_method(lambda a, b, context: _extreme(a, b, context, 1, False))
    min = _binary_method(lambda a, b, context: _extreme(a, b, context, -1, False))
    max_mag = _binary_method(lambda a, b, context: _extreme(a, b, context, 1, True))
    min_mag = _binary_method(lambda a, b, context: _extreme(a, b, context, -1, True))
    remainder_near = _binary_method(lambda a, b, context: _remainder(a, b, context, True))
    same_quantum = _binary_method(_same_quantum)
    scaleb = _binary_method(_scale)

    def copy_abs(self):
        return _make(0, self._int, self._exp, self._kind)

    def copy_negate(self):
        return _make(1 - self._sign, self._int, self._exp, self._kind)

    def sqrt(self, context=None):
        return _square_root(self, context or getcontext())

    def exp(self, context=None):
        return _exponential(self, context or getcontext())

    def ln(self, context=None):
        return _logarithm(self, context or getcontext(), False)

    def log10(self, context=None):
        return _logarithm(self, context or getcontext(), True)

    def logb(self, context=None):
        context = context or getcontext()
        if self._kind:
            return _nan_among(context, self) or _infinity(0)
        return _from_int(self.adjusted())._fitted(context) if self else _divide(_from_int(-1), _from_int(0), context)

    def fma(self, other, third, context=None):
        return _fused_multiply_add(self, _operand(other), _operand(third), context or getcontext())

    def next_plus(self, context=None):
        return _neighbour(self, context or getcontext(), 0)

    def next_minus(self, context=None):
        return _neighbour(self, context or getcontext(), 1)

    def quantize(self, exp, rounding=None, context=None):
        context = context or getcontext()
        rounding = context._rounding if rounding is None else _checked_rounding(rounding)
        return _quantize(self, _operand(exp), context, rounding)

    def to_integral_value(self, rounding=None, context=None):
        context = context or getcontext()
        if self._kind or self._exp >= 0:
            return _nan_among(context, self) or self
        rounding = context._rounding if rounding is None else _checked_rounding(rounding)
        return _make(self._sign, _rescale(self, 0, rounding)[0], 0)

    to_integral = to_integral_value

    def to_integral_exact(self, rounding=None, context=None):
        result = self.to_integral_value(rounding, context)
        if not self._kind:
            _signal_rescaling(self, 0, result != self, context or getcontext())
        return result

    def normalize(self, context=None):
        context = context or getcontext()
        fitted = _nan_among(context, self) or self._fitted(context)
        if fitted._kind or not fitted._int:
            return fitted if fitted._kind else _make(fitted._sign, 0, 0)
        highest = context.Etop() if context._clamp else context._Emax
        return _make(fitted._sign, *_strip_zeros(fitted._int, fitted._exp, highest))

    # Questions.

    def adjusted(self):
        return 0 if self._kind else self._exp + _digit_count(self._int) - 1

    def radix(self):
        return _make(0, 10, 0)

    def is_canonical(self):
        return True

    def is_finite(self):
        return self._kind == _FINITE

    def is_infinite(self):
        return self._kind == _INFINITY

    def is_nan(self):
        return self._kind >= _NAN

    def is_qnan(self):
        return self._kind == _NAN

    def is_snan(self):
        return self._kind == _SIGNALING_NAN

    def is_signed(self):
        return self._sign == 1

    def is_zero(self):
        return not self

    def is_normal(self, context=None):
        return self.number_class(context).endswith("Normal")

    def is_subnormal(self, context=None):
        return self.number_class(context).endswith("Subnormal")

    def number_class(self, context=None):
        if self._kind >= _NAN:
            return "NaN" if self._kind == _NAN else "sNaN"
        is_small = self.adjusted() < (context or getcontext())._Emin
        size = "Infinity" if self._kind else "Zero" if not self else "Subnormal" if is_small else "Normal"
        return "+-"[self._sign] + size


def _complete_classes():
    def define(name, operation):
        setattr(Context, name, lambda self, *operands: operation(*map(_operand, operands), self))

    def mirror(name, takes_context):
        method = getattr(Decimal, name)
        define(name, lambda *given: method(*given[:-1], context=given[-1]) if takes_context else method(*given[:-1]))

    for name in "logical_and logical_or logical_xor logical_invert rotate shift next_toward".split():
        setattr(Decimal, name, _missing(name))
        mirror(name, True)
    for name in """compare compare_signal compare_total compare_total_mag copy_sign exp fma is_normal is_subnormal ln
            log10 logb max max_mag min min_mag next_minus next_plus normalize number_class quantize remainder_near
            same_quantum scaleb sqrt to_eng_string to_integral to_integral_exact to_integral_value""".split():
        mirror(name, True)
    for name in """canonical copy_abs copy_negate is_canonical is_finite is_infinite is_nan is_qnan is_signed is_snan
            is_zero""".split():
        mirror(name, False)
    define("add", _add)
    define("subtract", _subtract)
    define("multiply", _multiply)
    define("divide", _divide)
    define("divide_int", _divide_int)
    define("remainder", _remainder)
    define("divmod", _divmod)
    define("plus", lambda a, context: a._signed(a._sign, context))
    define("minus", lambda a, context: a._signed(1 - a._sign, context))
    define("abs", lambda a, context: a._signed(0, context))
    define("copy_decimal", lambda a, _: a)
    define("to_sci_string", _to_text)


_complete_classes()
