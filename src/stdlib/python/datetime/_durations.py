"""`timedelta`, which is one count of microseconds, and the comparisons that it shares with dates and times."""

from math import modf

__name__ = "datetime"

SECOND = 1000000
DAY = 86400 * SECOND
_UNITS = (
    ("microseconds", 1), ("milliseconds", 1000), ("seconds", SECOND), ("minutes", 60 * SECOND), ("hours", 3600 * SECOND),
    ("days", DAY), ("weeks", 7 * DAY),
)


def ordered(cls):
    """Derives the comparisons from `_lead(other, is_equality)`, a number that is None for a foreign operand."""

    def derive(name, holds):
        is_equality = name in ("__eq__", "__ne__")

        def compare(self, other):
            lead = self._lead(other, is_equality)
            return NotImplemented if lead is None else holds(lead)

        compare.__name__ = name
        setattr(cls, name, compare)

    derive("__eq__", lambda lead: lead == 0)
    derive("__ne__", lambda lead: lead != 0)
    derive("__lt__", lambda lead: lead < 0)
    derive("__le__", lambda lead: lead <= 0)
    derive("__gt__", lambda lead: lead > 0)
    derive("__ge__", lambda lead: lead >= 0)
    return cls


def title(value):
    """How a repr or an error names the class of a value."""
    cls = type(value)
    return f"datetime.{cls.__name__}" if cls.__module__ == "datetime" else cls.__name__


def _nearest(top, bottom):
    """The quotient, with a half rounded to even."""
    quotient, rest = divmod(top, bottom)
    excess = abs(2 * rest) - abs(bottom)
    return quotient + (excess > 0 or excess == 0 and quotient % 2 == 1)


def duration(micros, cls=None):
    days = micros // DAY
    if not -999999999 <= days <= 999999999:
        if abs(days) >= 2**31:
            raise OverflowError("Python int too large to convert to C int")
        raise OverflowError(f"days={days}; must have magnitude <= 999999999")
    made = object.__new__(cls or timedelta)
    made._micros = micros
    return made


@ordered
class timedelta:
    __slots__ = ("_micros",)

    def __new__(cls, days=0, seconds=0, microseconds=0, milliseconds=0, minutes=0, hours=0, weeks=0):
        total, rest = 0, 0.0
        for amount, (name, unit) in zip((microseconds, milliseconds, seconds, minutes, hours, days, weeks), _UNITS):
            if isinstance(amount, int):
                total += amount * unit
            elif isinstance(amount, float):
                fraction, whole = modf(amount)
                fraction, carried = modf(fraction * unit)
                total += int(whole) * unit + int(carried)
                rest += fraction
            else:
                raise TypeError(f"unsupported type for timedelta {name} component: {title(amount)}")
        if rest:
            top, bottom = rest.as_integer_ratio()
            total = _nearest(total * bottom + top, bottom)
        return duration(total, cls)

    days = property(lambda self: self._micros // DAY)
    seconds = property(lambda self: self._micros % DAY // SECOND)
    microseconds = property(lambda self: self._micros % SECOND)

    def total_seconds(self):
        return self._micros / SECOND

    def __repr__(self):
        parts = [f"{name}={getattr(self, name)}" for name in ("days", "seconds", "microseconds") if getattr(self, name)]
        return f"{title(self)}({', '.join(parts) or 0})"

    def __str__(self):
        days, seconds, micros = self.days, self.seconds, self.microseconds
        text = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}" + (f".{micros:06}" if micros else "")
        return f"{days} day{'' if abs(days) == 1 else 's'}, {text}" if days else text

    def _lead(self, other, is_equality):
        return self._micros - other._micros if isinstance(other, timedelta) else None

    def __hash__(self):
        return hash((self.days, self.seconds, self.microseconds))

    def __bool__(self):
        return self._micros != 0

    def __pos__(self):
        return duration(self._micros)

    def __neg__(self):
        return duration(-self._micros)

    def __abs__(self):
        return duration(abs(self._micros))

    def __add__(self, other):
        return duration(self._micros + other._micros) if isinstance(other, timedelta) else NotImplemented

    def __sub__(self, other):
        return duration(self._micros - other._micros) if isinstance(other, timedelta) else NotImplemented

    def __mul__(self, other):
        if not isinstance(other, (int, float)):
            return NotImplemented
        top, bottom = other.as_integer_ratio()
        return duration(_nearest(self._micros * top, bottom))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other):
        if isinstance(other, timedelta):
            return self._micros / other._micros
        if not isinstance(other, (int, float)):
            return NotImplemented
        top, bottom = other.as_integer_ratio()
        return duration(_nearest(self._micros * bottom, top))

    def __floordiv__(self, other):
        if isinstance(other, timedelta):
            return self._micros // other._micros
        return duration(self._micros // other) if isinstance(other, int) else NotImplemented

    def __mod__(self, other):
        return duration(self._micros % other._micros) if isinstance(other, timedelta) else NotImplemented

    def __divmod__(self, other):
        return (self // other, self % other) if isinstance(other, timedelta) else NotImplemented


timedelta.min, timedelta.max, timedelta.resolution = duration(-999999999 * DAY), duration(10**9 * DAY - 1), duration(1)
