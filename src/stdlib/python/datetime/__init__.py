"""Dates, times and zones. A date keeps its day's number, and a time its microseconds since midnight."""

import time as _time
from datetime._durations import DAY as _DAY, SECOND as _SECOND, timedelta
from datetime._durations import duration as _duration, ordered as _ordered, title as _title
from math import modf as _modf
from operator import index as _index
from time import _civil

__all__ = ["date", "datetime", "time", "timedelta", "timezone", "tzinfo", "MINYEAR", "MAXYEAR", "UTC"]

MINYEAR, MAXYEAR = 1, 9999
_LAST_DAY = 3652059
_EPOCH = _civil.EPOCH * _DAY
_TIMESPECS = {"hours": 2, "minutes": 5, "seconds": 8, "milliseconds": 12, "microseconds": 15}


def _kept(given, current):
    return current if given is ... else given


def _clock_fields(micros):
    seconds = micros // _SECOND
    return seconds // 3600, seconds // 60 % 60, seconds % 60, micros % _SECOND


def _clock_text(micros, timespec="auto"):
    if timespec == "auto":
        timespec = "microseconds" if micros % _SECOND else "seconds"
    if timespec not in _TIMESPECS:
        raise ValueError("Unknown timespec value")
    return ("%02d:%02d:%02d.%06d" % _clock_fields(micros))[: _TIMESPECS[timespec]]


def _offset_text(offset):
    if offset is None:
        return ""
    size = abs(offset._micros)
    return ("-" if offset._micros < 0 else "+") + _clock_text(size, "auto" if size % (60 * _SECOND) else "minutes")


def _check_zone(zone):
    if zone is not None and not isinstance(zone, tzinfo):
        raise TypeError(f"tzinfo argument must be None or of a tzinfo subclass, not type '{_title(zone)}'")
    return zone


def _check_offset(offset, ending="."):
    if not -_DAY < offset._micros < _DAY:
        raise ValueError(f"offset must be a timedelta strictly between -timedelta(hours=24) and timedelta(hours=24){ending}")
    return offset


def _strftime(layout, fields, clock):
    """`time.strftime` does all but the directives that need the `clock`, which a date lacks."""
    if not isinstance(layout, str):
        raise TypeError(f"strftime() argument 1 must be str, not {'None' if layout is None else _title(layout)}")
    pieces = layout.split("%%")
    for position, piece in enumerate(pieces):
        if "%f" in piece:
            piece = piece.replace("%f", f"{clock.microsecond if clock else 0:06}")
        if "%z" in piece:
            piece = piece.replace("%z", _offset_text(clock and clock.utcoffset()).replace(":", ""))
        if "%Z" in piece:
            piece = piece.replace("%Z", (clock and clock.tzname() or "").replace("%", "%%"))
        pieces[position] = piece
    return _time.strftime("%%".join(pieces), fields)


def _format(self, layout):
    if not isinstance(layout, str):
        raise TypeError(f"__format__() argument 1 must be str, not {_title(layout)}")
    return self.strftime(layout) if layout else str(self)


def _iso_reader(text):
    if not isinstance(text, str):
        raise TypeError("fromisoformat: argument must be str")
    from datetime import _iso

    return _iso


def _not_iso(text):
    return ValueError(f"Invalid isoformat string: {text!r}")


def _iso_day(by_week, numbers):
    return date.fromisocalendar(*numbers)._day if by_week else numbers


def _fixed_zone(micros):
    return None if micros is None else timezone(_duration(micros))


class _IsoCalendarDate(tuple):
    __slots__ = ()
    year, week, weekday = property(lambda self: self[0]), property(lambda self: self[1]), property(lambda self: self[2])

    def __repr__(self):
        return f"datetime.IsoCalendarDate(year={self[0]}, week={self[1]}, weekday={self[2]})"


@_ordered
class date:
    __slots__ = ("_day", "_number")

    def __new__(cls, year, month, day):
        year, month, day = _index(year), _index(month), _index(day)
        if not MINYEAR <= year <= MAXYEAR:
            raise ValueError(f"year {year} is out of range")
        if not 1 <= month <= 12:
            raise ValueError("month must be in 1..12")
        if not 1 <= day <= _civil.month_length(year, month):
            raise ValueError("day is out of range for month")
        self = object.__new__(cls)
        self._day, self._number = (year, month, day), _civil.ordinal(year, month, day)
        return self

    year = property(lambda self: self._day[0])
    month = property(lambda self: self._day[1])
    day = property(lambda self: self._day[2])

    @classmethod
    def today(cls):
        return cls.fromtimestamp(_time.time())

    @classmethod
    def fromtimestamp(cls, timestamp, /):
        return cls(*_time.localtime(timestamp if isinstance(timestamp, float) else _index(timestamp))[:3])

    @classmethod
    def fromordinal(cls, number, /):
        if _index(number) < 1:
            raise ValueError("ordinal must be >= 1")
        return cls(*_civil.civil(_index(number)))

    @classmethod
    def fromisocalendar(cls, year, week, day):
        year, week, day = _index(year), _index(week), _index(day)
        if not MINYEAR <= year <= MAXYEAR:
            raise ValueError(f"Year is out of range: {year}")
        if _civil.iso_week(_civil.from_iso_week(year, week, 1))[0] != year:
            raise ValueError(f"Invalid week: {week}")
        if not 1 <= day <= 7:
            raise ValueError(f"Invalid day: {day} (range is [1, 7])")
        return cls(*_civil.civil(_civil.from_iso_week(year, week, day)))

    @classmethod
    def fromisoformat(cls, text, /):
        found = _iso_reader(text).read_date(text)
        if found is None or found[2] != len(text):
            raise _not_iso(text)
        return cls(*_iso_day(*found[:2]))

    def replace(self, year=..., month=..., day=...):
        return date.__new__(type(self), *map(_kept, (year, month, day), self._day))

    def toordinal(self):
        return self._number

    def weekday(self):
        return (self._number - 1) % 7

    def isoweekday(self):
        return (self._number - 1) % 7 + 1

    def isocalendar(self):
        return _IsoCalendarDate(_civil.iso_week(self._number))

    def _struct(self, micros, is_summer):
        places = (self._number - 1) % 7, self._number - _civil.ordinal(self._day[0], 1, 0)
        return _time.struct_time((*self._day, *_clock_fields(micros)[:3], *places, is_summer))

    def timetuple(self):
        return self._struct(0, -1)

    def isoformat(self):
        return "%04d-%02d-%02d" % self._day

    def ctime(self):
        return f"{self.strftime('%a %b %e %H:%M:%S')} {self._day[0]:04}"

    def strftime(self, format):
        return _strftime(format, self.timetuple(), self if isinstance(self, datetime) else None)

    __format__ = _format

    def __str__(self):
        return self.isoformat()

    def __repr__(self):
        return f"{_title(self)}{self._day}"

    def _lead(self, other, is_equality):
        return self._number - other._number if isinstance(other, date) and not isinstance(other, datetime) else None

    def __hash__(self):
        return hash(self._day)

    def _on_day(self, number, *rest):
        if not 1 <= number <= _LAST_DAY:
            raise OverflowError("date value out of range")
        return type(self)(*_civil.civil(number), *rest)

    def __add__(self, other):
        return self._on_day(self._number + other.days) if isinstance(other, timedelta) else NotImplemented

    __radd__ = __add__

    def __sub__(self, other):
        if isinstance(other, timedelta):
            return self._on_day(self._number - other.days)
        days = self._lead(other, False)
        return NotImplemented if days is None else _duration(days * _DAY)


class tzinfo:
    __slots__ = ()

    def tzname(self, dt):
        raise NotImplementedError("a tzinfo subclass must implement tzname()")

    def utcoffset(self, dt):
        raise NotImplementedError("a tzinfo subclass must implement utcoffset()")

    def dst(self, dt):
        raise NotImplementedError("a tzinfo subclass must implement dst()")

    def _check_own(self, dt):
        if not isinstance(dt, datetime):
            raise TypeError("fromutc: argument must be a datetime")
        if dt.tzinfo is not self:
            raise ValueError("fromutc: dt.tzinfo is not self")

    def fromutc(self, dt):
        self._check_own(dt)
        offset = dt.utcoffset()
        if offset is None or (summer := dt.dst()) is None:
            raise ValueError(f"fromutc: non-None {'utcoffset' if offset is None else 'dst'}() result required")
        standard = dt + (offset - summer)
        if (summer := standard.dst()) is None:
            raise ValueError("fromutc: tz.dst() gave inconsistent results; cannot convert")
        return standard + summer


class timezone(tzinfo):
    __slots__ = ("_offset", "_name")
    utc = None

    def __new__(cls, offset, name=...):
        if not isinstance(offset, timedelta):
            raise TypeError(f"timezone() argument 1 must be datetime.timedelta, not {_title(offset)}")
        if name is not ... and not isinstance(name, str):
            raise TypeError(f"timezone() argument 2 must be str, not {'None' if name is None else _title(name)}")
        if name is ... and not offset and cls.utc:
            return cls.utc
        self = object.__new__(cls)
        self._offset, self._name = _check_offset(offset, f", not {offset!r}."), _kept(name, None)
        return self

    def __init_subclass__(cls):
        raise TypeError("type 'datetime.timezone' is not an acceptable base type")

    def _answer(self, method, dt, answer):
        if dt is not None and not isinstance(dt, datetime):
            raise TypeError(f"{method}(dt) argument must be a datetime instance or None, not {_title(dt)}")
        return answer

    def utcoffset(self, dt, /):
        return self._answer("utcoffset", dt, self._offset)

    def dst(self, dt, /):
        return self._answer("dst", dt, None)

    def tzname(self, dt, /):
        return self._answer("tzname", dt, str(self))

    def fromutc(self, dt, /):
        self._check_own(dt)
        return dt + self._offset

    def __eq__(self, other):
        return self._offset == other._offset if isinstance(other, timezone) else NotImplemented

    def __hash__(self):
        return hash(self._offset)

    def __deepcopy__(self, memo=None):
        return self

    __copy__ = __deepcopy__

    def __str__(self):
        return "UTC" + _offset_text(self._offset or None) if self._name is None else self._name

    def __repr__(self):
        if self is timezone.utc:
            return "datetime.timezone.utc"
        return f"datetime.timezone({self._offset!r}{'' if self._name is None else f', {self._name!r}'})"


def _with_clock(cls):
    """Gives `time` and `datetime` what they share. Their `_moment()` is what a zone is asked about."""

    def ask_offset(self, method):
        offset = None if self._zone is None else getattr(self._zone, method)(self._moment())
        if offset is not None and not isinstance(offset, timedelta):
            raise TypeError(f"tzinfo.{method}() must return None or timedelta, not '{_title(offset)}'")
        return offset and _check_offset(offset)

    def tzname(self):
        name = None if self._zone is None else self._zone.tzname(self._moment())
        if name is not None and not isinstance(name, str):
            raise TypeError(f"tzinfo.tzname() must return None or a string, not '{_title(name)}'")
        return name

    cls.hour = property(lambda self: self._micros // (3600 * _SECOND))
    cls.minute = property(lambda self: self._micros // (60 * _SECOND) % 60)
    cls.second = property(lambda self: self._micros // _SECOND % 60)
    cls.microsecond = property(lambda self: self._micros % _SECOND)
    cls.tzinfo = property(lambda self: self._zone)
    cls.fold = property(lambda self: self._fold)
    cls.utcoffset = lambda self: ask_offset(self, "utcoffset")
    cls.dst = lambda self: ask_offset(self, "dst")
    cls.tzname = tzname
    return cls


def _set_clock(self, hour, minute, second, microsecond, zone, fold):
    micros = 0
    for name, value, count in ("hour", hour, 24), ("minute", minute, 60), ("second", second, 60), ("microsecond", microsecond, _SECOND):
        value = _index(value)
        if not 0 <= value < count:
            raise ValueError(f"{name} must be in 0..{count - 1}")
        micros = micros * count + value
    if _index(fold) not in (0, 1):
        raise ValueError("fold must be either 0 or 1")
    self._micros, self._zone, self._fold = micros, _check_zone(zone), int(fold)
    return self


def _clock_arguments(self):
    return *_clock_fields(self._micros), self._zone


def _clock_repr(self):
    count = 4 if self._micros % _SECOND else 3 if self._micros % (60 * _SECOND) else 2
    numbers = ", ".join(map(str, _clock_fields(self._micros)[:count]))
    return numbers, "" if self._zone is None else f", tzinfo={self._zone!r}", ", fold=1" if self._fold else ""


def _zone_gap(first, second):
    """How far the zone of one is ahead of the other's, in microseconds. None if only one is aware."""
    if first._zone is second._zone:
        return 0
    ours, theirs = first.utcoffset(), second.utcoffset()
    if ours is None or theirs is None:
        return 0 if ours is theirs else None
    return ours._micros - theirs._micros


def _hash_in_utc(self, micros):
    offset = (self.replace(fold=0) if self._fold else self).utcoffset()
    return hash(micros if offset is None else micros - offset._micros)


@_ordered
@_with_clock
class time:
    __slots__ = ("_micros", "_zone", "_fold")

    def __new__(cls, hour=0, minute=0, second=0, microsecond=0, tzinfo=None, *, fold=0):
        return _set_clock(object.__new__(cls), hour, minute, second, microsecond, tzinfo, fold)

    @classmethod
    def fromisoformat(cls, text, /):
        found = _iso_reader(text).read_time(text.removeprefix("T"))
        if found is None:
            raise _not_iso(text)
        return cls(*found[0], _fixed_zone(found[1]))

    def _moment(self):
        return None

    def replace(self, hour=..., minute=..., second=..., microsecond=..., tzinfo=..., *, fold=...):
        fields = map(_kept, (hour, minute, second, microsecond, tzinfo), _clock_arguments(self))
        return time.__new__(type(self), *fields, fold=_kept(fold, self._fold))

    def isoformat(self, timespec="auto"):
        return _clock_text(self._micros, timespec) + _offset_text(self.utcoffset())

    def strftime(self, format):
        return _strftime(format, (1900, 1, 1, *_clock_fields(self._micros)[:3], 0, 1, -1), self)

    __format__ = _format

    def __str__(self):
        return self.isoformat()

    def __repr__(self):
        return f"{_title(self)}({''.join(_clock_repr(self))})"

    def _lead(self, other, is_equality):
        if not isinstance(other, time):
            return None
        gap = _zone_gap(self, other)
        if gap is None and not is_equality:
            raise TypeError("can't compare offset-naive and offset-aware times")
        return 1 if gap is None else self._micros - other._micros - gap

    def __hash__(self):
        return _hash_in_utc(self, self._micros)


def _timestamp_micros(timestamp):
    if timestamp != timestamp:
        raise ValueError("Invalid value NaN (not a number)")
    if not isinstance(timestamp, float):
        timestamp = _index(timestamp)
    if not -(2**63) <= timestamp < 2**63:
        raise OverflowError("timestamp out of range for platform time_t")
    fraction, whole = _modf(timestamp)
    return int(whole) * _SECOND + round(fraction * 1e6)


@_with_clock
class datetime(date):
    __slots__ = ("_micros", "_zone", "_fold")

    def __new__(cls, year, month, day, hour=0, minute=0, second=0, microsecond=0, tzinfo=None, *, fold=0):
        return _set_clock(date.__new__(cls, year, month, day), hour, minute, second, microsecond, tzinfo, fold)

    @classmethod
    def _after_epoch(cls, micros, zone):
        number, micros = divmod(micros + _EPOCH, _DAY)
        return cls(*_civil.civil(number), *_clock_fields(micros), zone)

    @classmethod
    def _in_zone(cls, micros, zone):
        if _check_zone(zone) is not None:
            return zone.fromutc(cls._after_epoch(micros, zone))
        seconds = micros // _SECOND
        offset = _civil.zone_at(seconds)[0]
        local = cls._after_epoch(micros + offset * _SECOND, None)
        return local if _civil.from_local(seconds + offset, 0) == seconds else local.replace(fold=1)

    @classmethod
    def now(cls, tz=None):
        return cls._in_zone(_time.time_ns() // 1000, tz)

    @classmethod
    def utcnow(cls):
        return cls._after_epoch(_time.time_ns() // 1000, None)

    @classmethod
    def fromtimestamp(cls, timestamp, tz=None):
        return cls._in_zone(_timestamp_micros(timestamp), tz)

    @classmethod
    def utcfromtimestamp(cls, timestamp, /):
        return cls._after_epoch(_timestamp_micros(timestamp), None)

    @classmethod
    def combine(cls, date, time, tzinfo=...):
        for position, (given, wanted) in enumerate(zip((date, time), _HALVES), 1):
            if not isinstance(given, wanted):
                raise TypeError(f"combine() argument {position} must be datetime.{wanted.__name__}, not {_title(given)}")
        made = cls(*date._day, *_clock_fields(time._micros), _kept(tzinfo, time._zone))
        return made.replace(fold=1) if time._fold else made

    @classmethod
    def fromisoformat(cls, text, /):
        reader = _iso_reader(text)
        day = reader.read_date(text)
        clock = day and (reader.read_time(text[day[2] + 1 :]) if day[2] < len(text) else ((0, 0, 0, 0), None))
        if clock is None:
            raise _not_iso(text)
        return cls(*_iso_day(*day[:2]), *clock[0], _fixed_zone(clock[1]))

    @classmethod
    def strptime(cls, text, layout, /):
        from time._parsing import parse

        for position, argument in enumerate((text, layout), 1):
            if not isinstance(argument, str):
                raise TypeError(f"strptime() argument {position} must be str, not {'None' if argument is None else _title(argument)}")
        fields, microsecond, offset = parse(text, layout)
        if offset is None:
            return cls(*fields[:6], microsecond)
        return cls(*fields[:6], microsecond, timezone(_duration(offset), fields.tm_zone or ...))

    def _moment(self):
        return self

    def _wall(self):
        """What the clock shows, in microseconds since it showed the epoch."""
        return self._number * _DAY + self._micros - _EPOCH

    def _unix_micros(self):
        offset = self.utcoffset()
        if offset is not None:
            return self._wall() - offset._micros
        return _civil.from_local(self._wall() // _SECOND, self._fold) * _SECOND + self._micros % _SECOND

    def date(self):
        return date(*self._day)

    def time(self):
        return time(*_clock_fields(self._micros), fold=self._fold)

    def timetz(self):
        return time(*_clock_arguments(self), fold=self._fold)

    def replace(self, year=..., month=..., day=..., hour=..., minute=..., second=..., microsecond=..., tzinfo=..., *, fold=...):
        given = year, month, day, hour, minute, second, microsecond, tzinfo
        return datetime.__new__(type(self), *map(_kept, given, self._day + _clock_arguments(self)), fold=_kept(fold, self._fold))

    def timestamp(self):
        if self._zone is None:
            return self._unix_micros() // _SECOND + self.microsecond / 1e6
        return (self - datetime(1970, 1, 1, tzinfo=UTC)).total_seconds()

    def astimezone(self, tz=None):
        if _check_zone(tz) is self._zone and tz is not None:
            return self
        micros = self._unix_micros()
        if tz is None:
            offset, name, _ = _civil.zone_at(micros // _SECOND)
            tz = timezone(_duration(offset * _SECOND), name)
        return tz.fromutc(self._showing(micros, tz))

    def timetuple(self):
        summer = self.dst()
        return self._struct(self._micros, -1 if summer is None else int(bool(summer)))

    def utctimetuple(self):
        utc = self - (self.utcoffset() or _duration(0))
        return utc._struct(utc._micros, 0)

    def isoformat(self, sep="T", timespec="auto"):
        if not isinstance(sep, str) or len(sep) != 1:
            raise TypeError(f"isoformat() argument 1 must be a unicode character, not {_title(sep)}")
        return date.isoformat(self) + sep + _clock_text(self._micros, timespec) + _offset_text(self.utcoffset())

    def __str__(self):
        return self.isoformat(" ")

    def __repr__(self):
        numbers, zone, fold = _clock_repr(self)
        return f"{_title(self)}({str(self._day)[1:-1]}, {numbers}{fold}{zone})"

    def _depends_on_fold(self):
        return self.replace(fold=1 - self._fold).utcoffset() != self.utcoffset()

    def _lead(self, other, is_equality):
        if not isinstance(other, datetime):
            if isinstance(other, date) and not is_equality:
                raise TypeError(f"can't compare {_title(self)} to {_title(other)}")
            return 1 if isinstance(other, date) else None
        gap = _zone_gap(self, other)
        if gap is None and not is_equality:
            raise TypeError("can't compare offset-naive and offset-aware datetimes")
        lead = 1 if gap is None else self._wall() - other._wall() - gap
        # A time that a zone repeats or skips equals none in another zone, as its hash ignores the fold.
        if is_equality and lead == 0 and self._zone is not other._zone:
            return int(self._depends_on_fold() or other._depends_on_fold())
        return lead

    def __hash__(self):
        return _hash_in_utc(self, self._wall())

    def _showing(self, wall, zone):
        number, micros = divmod(wall + _EPOCH, _DAY)
        return self._on_day(number, *_clock_fields(micros), zone)

    def __add__(self, other):
        return self._showing(self._wall() + other._micros, self._zone) if isinstance(other, timedelta) else NotImplemented

    __radd__ = __add__

    def __sub__(self, other):
        if isinstance(other, timedelta):
            return self._showing(self._wall() - other._micros, self._zone)
        if not isinstance(other, datetime):
            return NotImplemented
        gap = _zone_gap(self, other)
        if gap is None:
            raise TypeError("can't subtract offset-naive and offset-aware datetimes")
        return _duration(self._wall() - other._wall() - gap)


_HALVES = date, time
UTC = timezone.utc = timezone(timedelta(0))
timezone.min, timezone.max = timezone(timedelta(minutes=-1439)), timezone(timedelta(minutes=1439))
date.min, date.max, date.resolution = date(1, 1, 1), date(9999, 12, 31), timedelta(1)
time.min, time.max, time.resolution = time(), time(23, 59, 59, 999999), timedelta.resolution
datetime.min, datetime.max = datetime(1, 1, 1), datetime.combine(date.max, time.max)
datetime.resolution = timedelta.resolution
# Errors name them with their module, as they do a built-in type.
for _class in date, time, datetime, timedelta, timezone, tzinfo:
    _class.__name__ = "datetime." + _class.__name__
