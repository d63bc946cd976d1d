"""Times broken into their fields, and their text in the C locale."""

from math import floor
from operator import index
from time import _civil, time

__all__ = ["asctime", "ctime", "gmtime", "localtime", "mktime", "strftime", "struct_time"]
__name__ = "time"

_FIELDS = ("tm_year", "tm_mon", "tm_mday", "tm_hour", "tm_min", "tm_sec", "tm_wday", "tm_yday", "tm_isdst")
_COMPOUND = {
    "c": "%a %b %e %H:%M:%S %Y", "D": "%m/%d/%y", "x": "%m/%d/%y", "F": "%Y-%m-%d", "T": "%H:%M:%S", "X": "%H:%M:%S",
    "R": "%H:%M", "r": "%I:%M:%S %p",
}
# The width and the padding of each number.
_NUMBERS = {
    **dict.fromkeys("dgHImMSUVWy", (2, "0")), **dict.fromkeys("CGsuwY", (1, "0")), **dict.fromkeys("ekl", (2, " ")),
    "j": (3, "0"),
}


class struct_time(tuple):
    n_fields, n_sequence_fields, n_unnamed_fields = 11, 9, 0
    __match_args__ = _FIELDS

    def __new__(cls, sequence):
        items = tuple(sequence)
        if not 9 <= len(items) <= 11:
            bound = "least 9" if len(items) < 9 else "most 11"
            raise TypeError(f"time.struct_time() takes an at {bound}-sequence ({len(items)}-sequence given)")
        self = tuple.__new__(cls, items[:9])
        self._zone = (*items[9:], None, None)
        return self

    tm_zone = property(lambda self: self._zone[0])
    tm_gmtoff = property(lambda self: self._zone[1])

    def __repr__(self):
        return f"time.struct_time({', '.join(f'{name}={value!r}' for name, value in zip(_FIELDS, self))})"


for _position, _name in enumerate(_FIELDS):
    setattr(struct_time, _name, property(lambda self, position=_position: self[position]))


def _whole_seconds(seconds):
    if seconds is None:
        seconds = time()
    if seconds != seconds:
        raise ValueError("Invalid value NaN (not a number)")
    if not isinstance(seconds, float):
        seconds = index(seconds)
    if not -(2**63) <= seconds < 2**63:
        raise OverflowError("timestamp out of range for platform time_t")
    return floor(seconds)


def _split(seconds, offset, zone, is_summer):
    days, rest = divmod(seconds + offset, 86400)
    number = days + _civil.EPOCH
    year, month, day = _civil.civil(number)
    if not -(2**31) <= year - 1900 < 2**31:
        raise OSError(75, "Value too large for defined data type")
    places = (number - 1) % 7, number - _civil.ordinal(year, 1, 0)
    return struct_time((year, month, day, rest // 3600, rest // 60 % 60, rest % 60, *places, int(is_summer), zone, offset))


def gmtime(seconds=None, /):
    return _split(_whole_seconds(seconds), 0, "GMT", 0)


def localtime(seconds=None, /):
    seconds = _whole_seconds(seconds)
    return _split(seconds, *_civil.zone_at(seconds))


def _integers(function, moment):
    if not isinstance(moment, tuple):
        raise TypeError("Tuple or struct_time argument required")
    if len(moment) != 9:
        raise TypeError(f"{function}(): illegal time tuple argument")
    return [index(value) for value in moment]


def _checked(function, moment):
    """The fields of a time that is to be printed, in which a zero stands for the first month or day."""
    fields = _integers(function, moment)
    limits = (1, "month", 12), (2, "day of month", 31), (3, "hour", 23), (4, "minute", 59), (5, "seconds", 61)
    for position, name, most in (*limits, (7, "day of year", 366)):
        if not 0 <= fields[position] <= most:
            raise ValueError(f"{name} out of range")
    if fields[6] < -1:
        raise ValueError("day of week out of range")
    fields[1], fields[2], fields[6], fields[7] = fields[1] or 1, fields[2] or 1, fields[6] % 7, fields[7] or 1
    return fields


def mktime(moment, /):
    year, month, day, hour, minute, second, _, _, is_summer = _integers("mktime", moment)
    days = _civil.ordinal(year + (month - 1) // 12, (month - 1) % 12 + 1, day) - _civil.EPOCH
    for fold in 0, 1:
        seconds = _civil.from_local(days * 86400 + hour * 3600 + minute * 60 + second, fold)
        if is_summer < 0 or bool(_civil.zone_at(seconds)[2]) == bool(is_summer):
            return float(seconds)
    _unsupported("time.mktime with a tm_isdst that contradicts the local zone")


def _number(code, fields):
    year, month, day, hour, minute, second, weekday, year_day, _ = fields
    position = "YmdHMS_j".find({"e": "d", "k": "H"}.get(code, code))
    if position >= 0:
        return fields[position]
    if code in "Il":
        return hour % 12 or 12
    if code in "Cy":
        return year // 100 if code == "C" else year % 100
    if code in "uw":
        return weekday + 1 if code == "u" else (weekday + 1) % 7
    if code in "UW":
        return (year_day + 6 - (weekday + (code == "U")) % 7) // 7
    if code == "s":
        return int(mktime(tuple(fields)))
    year, week, _ = _civil.iso_week(_civil.ordinal(year, 1, year_day - weekday + 3))
    return week if code == "V" else year if code == "G" else year % 100


def _word(code, fields, moment):
    if code in _COMPOUND:
        return _expand(_COMPOUND[code], fields, moment)
    if code in "aAbBh":
        name = _civil.DAYS[fields[6]] if code in "aA" else _civil.MONTHS[fields[1] - 1]
        return name if code in "AB" else name[:3]
    if code in "pP":
        half = "AM" if fields[3] < 12 else "PM"
        return half if code == "p" else half.lower()
    if code == "z":
        offset = getattr(moment, "tm_gmtoff", None) or 0
        minutes = abs(offset) // 60
        return "" if fields[8] < 0 else f"{'-' if offset < 0 else '+'}{minutes // 60:02}{minutes % 60:02}"
    if code == "Z":
        zone = getattr(moment, "tm_zone", None)
        return zone or ("" if fields[8] < 0 else localtime(mktime(tuple(fields))).tm_zone)
    return {"n": "\n", "t": "\t", "%": "%"}.get(code)


def _expand(layout, fields, moment):
    pieces, done = [], 0
    while (start := layout.find("%", done)) >= 0:
        pieces.append(layout[done:start])
        end = start + 1
        while end < len(layout) and layout[end] in "-_^#0123456789EO":
            end += 1
        flag, code, done = layout[start + 1 : end], layout[end : end + 1], end + 1
        if flag not in ("", "-", "_", "0", "^") or flag and code in ("z", "P"):
            _unsupported(f"the strftime directive {layout[start:done]}")
        if code in _NUMBERS:
            width, padding = _NUMBERS[code]
            padding = " " if flag == "_" else "0" if flag == "0" else padding
            pieces.append(str(_number(code, fields)).rjust(0 if flag == "-" else width, padding))
        else:
            word = _word(code, fields, moment) if code else None
            word = layout[start:done] if word is None else word
            pieces.append(word.upper() if flag == "^" else word)
    return "".join(pieces) + layout[done:]


def strftime(format, moment=..., /):
    if not isinstance(format, str):
        raise TypeError(f"strftime() argument 1 must be str, not {'None' if format is None else type(format).__name__}")
    if "\0" in format:
        raise ValueError("embedded null character")
    moment = localtime() if moment is ... else moment
    return _expand(format, _checked("strftime", moment), moment)


def asctime(moment=..., /):
    return _expand("%c", _checked("asctime", localtime() if moment is ... else moment), None)


def ctime(seconds=None, /):
    return asctime(localtime(seconds))
