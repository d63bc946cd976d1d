"""Decimal arithmetic, after the General Decimal Arithmetic specification. This part has signals and contexts."""

ROUND_DOWN = "ROUND_DOWN"
ROUND_UP = "ROUND_UP"
ROUND_FLOOR = "ROUND_FLOOR"
ROUND_CEILING = "ROUND_CEILING"
ROUND_HALF_DOWN = "ROUND_HALF_DOWN"
ROUND_HALF_UP = "ROUND_HALF_UP"
ROUND_HALF_EVEN = "ROUND_HALF_EVEN"
ROUND_05UP = "ROUND_05UP"
_ROUNDINGS = (
    ROUND_DOWN, ROUND_UP, ROUND_FLOOR, ROUND_CEILING, ROUND_HALF_DOWN, ROUND_HALF_UP, ROUND_HALF_EVEN, ROUND_05UP
)  # fmt: skip

MAX_PREC = MAX_EMAX = 999999999999999999
MIN_EMIN = -MAX_EMAX
MIN_ETINY = MIN_EMIN - MAX_PREC + 1


class DecimalException(ArithmeticError): ...
class Clamped(DecimalException): ...
class InvalidOperation(DecimalException): ...
class ConversionSyntax(InvalidOperation): ...
class DivisionImpossible(InvalidOperation): ...
class DivisionUndefined(InvalidOperation, ZeroDivisionError): ...
class InvalidContext(InvalidOperation): ...
class DivisionByZero(DecimalException, ZeroDivisionError): ...
class FloatOperation(DecimalException, TypeError): ...
class Inexact(DecimalException): ...
class Rounded(DecimalException): ...
class Subnormal(DecimalException): ...
class Overflow(Inexact, Rounded): ...
class Underflow(Inexact, Rounded, Subnormal): ...


# In the order in which a context shows them.
_SIGNALS = (Clamped, InvalidOperation, DivisionByZero, Inexact, FloatOperation, Overflow, Rounded, Subnormal, Underflow)


def _checked_rounding(rounding):
    if rounding not in _ROUNDINGS:
        raise TypeError(
            "valid values for rounding are:\n  [ROUND_CEILING, ROUND_FLOOR, ROUND_UP, ROUND_DOWN,\n"
            "   ROUND_HALF_UP, ROUND_HALF_DOWN, ROUND_HALF_EVEN,\n   ROUND_05UP]"
        )
    return rounding


def _checked_int(value, low, high, message):
    if not isinstance(value, int):
        raise TypeError("an integer is required")
    if not low <= value <= high:
        raise ValueError(message)
    return int(value)


def _setting(field, check):
    return property(lambda self: getattr(self, field), lambda self, value: setattr(self, field, check(value)))


def _int_setting(field, low, high, message):
    return _setting(field, lambda value: _checked_int(value, low, high, message))


def _signal_table(signals):
    return {signal: signals[signal] if isinstance(signals, dict) else signal in signals for signal in _SIGNALS}


class Context:
    prec = _int_setting("_prec", 1, MAX_PREC, "valid range for prec is [1, MAX_PREC]")
    Emin = _int_setting("_Emin", MIN_EMIN, 0, "valid range for Emin is [MIN_EMIN, 0]")
    Emax = _int_setting("_Emax", 0, MAX_EMAX, "valid range for Emax is [0, MAX_EMAX]")
    capitals = _int_setting("_capitals", 0, 1, "valid values for capitals are 0 or 1")
    clamp = _int_setting("_clamp", 0, 1, "valid values for clamp are 0 or 1")
    rounding = _setting("_rounding", _checked_rounding)

    def __init__(
        self, prec=None, rounding=None, Emin=None, Emax=None, capitals=None, clamp=None, flags=None, traps=None
    ):
        self.prec = DefaultContext._prec if prec is None else prec
        self.rounding = DefaultContext._rounding if rounding is None else rounding
        self.Emin = DefaultContext._Emin if Emin is None else Emin
        self.Emax = DefaultContext._Emax if Emax is None else Emax
        self.capitals = DefaultContext._capitals if capitals is None else capitals
        self.clamp = DefaultContext._clamp if clamp is None else clamp
        self.flags = _signal_table(flags or ())
        self.traps = _signal_table(DefaultContext.traps if traps is None else traps)

    def __repr__(self):
        flags, traps = (", ".join(s.__name__ for s in _SIGNALS if table[s]) for table in (self.flags, self.traps))
        return (
            f"Context(prec={self._prec}, rounding={self._rounding}, Emin={self._Emin}, Emax={self._Emax}, "
            f"capitals={self._capitals}, clamp={self._clamp}, flags=[{flags}], traps=[{traps}])"
        )

    def copy(self):
        settings = self._prec, self._rounding, self._Emin, self._Emax, self._capitals, self._clamp
        return Context(*settings, self.flags, self.traps)

    __copy__ = copy

    def clear_flags(self):
        self.flags = _signal_table(())

    def clear_traps(self):
        self.traps = _signal_table(())

    def Etiny(self):
        return self._Emin - self._prec + 1

    def Etop(self):
        return self._Emax - self._prec + 1

    def radix(self):
        return Decimal(10)

    def create_decimal(self, num="0"):
        if isinstance(num, str) and (num != num.strip() or "_" in num):
            return self._invalid(ConversionSyntax)
        return Decimal(num, self)._fitted(self)

    def create_decimal_from_float(self, f):
        return Decimal.from_float(f)._fitted(self)

    def power(self, a, b, modulo=None):
        return _power(_operand(a), _operand(b), self, modulo)

    def _signal(self, *signals):
        """Sets the flags of these signals, gravest first, and raises those that are trapped."""
        is_trapped = False
        for signal in signals:
            self.flags[signal] = True
            is_trapped = is_trapped or self.traps[signal]
        if is_trapped:
            trapped = [signal for signal in signals if self.traps[signal]]
            raise trapped[0](trapped)

    def _invalid(self, condition=InvalidOperation):
        self.flags[InvalidOperation] = True
        if self.traps[InvalidOperation]:
            raise InvalidOperation([condition])
        return _make(0, 0, 0, _NAN)


def _working_context(prec):
    """For the steps within an operation: nothing overflows and nothing is trapped."""
    return Context(min(prec, MAX_PREC), ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, 1, 0, (), ())


DefaultContext = Context(28, ROUND_HALF_EVEN, -999999, 999999, 1, 0, (), (InvalidOperation, DivisionByZero, Overflow))
BasicContext = Context(9, ROUND_HALF_UP, traps=(Clamped, InvalidOperation, DivisionByZero, Overflow, Underflow))
ExtendedContext = Context(9, traps=())
_current = None


def getcontext():
    global _current
    if _current is None:
        _current = Context()
    return _current


def setcontext(context):
    global _current
    if not isinstance(context, Context):
        raise TypeError("argument must be a context")
    if context in (DefaultContext, BasicContext, ExtendedContext):
        context = context.copy()
        context.clear_flags()
    _current = context


class localcontext:
    def __init__(self, ctx=None, **settings):
        self._inner = (ctx or getcontext()).copy()
        for name, value in settings.items():
            if name not in ("prec", "rounding", "Emin", "Emax", "capitals", "clamp", "flags", "traps"):
                raise TypeError(f"'{name}' is an invalid keyword argument for this function")
            if value is not None:
                setattr(self._inner, name, _signal_table(value) if name in ("flags", "traps") else value)

    def __enter__(self):
        self._outer = getcontext()
        setcontext(self._inner)
        return self._inner

    def __exit__(self, kind, exception, traceback):
        setcontext(self._outer)
