"""Reads a time by a layout. Each directive offers its readings, longest first, and the first that fit together win."""

from time import _civil, struct_time

__all__ = ["strptime"]
__name__ = "time"

_COMPOUND = {"c": "%a %b %d %H:%M:%S %Y", "x": "%m/%d/%y", "X": "%H:%M:%S"}
# The fewest and the most digits, and the least and the greatest value.
_NUMBERS = {
    "d": (1, 2, 1, 31), "f": (1, 6, 0, 999999), "G": (4, 4, 0, 9999), "H": (1, 2, 0, 23), "I": (1, 2, 1, 12),
    "j": (1, 3, 1, 366), "m": (1, 2, 1, 12), "M": (1, 2, 0, 59), "S": (1, 2, 0, 61), "u": (1, 1, 1, 7),
    "U": (1, 2, 0, 53), "V": (1, 2, 0, 53), "w": (1, 1, 0, 6), "W": (1, 2, 0, 53), "y": (2, 2, 0, 99),
    "Y": (4, 4, 0, 9999),
}
_WORDS = {
    "A": [name.lower() for name in _civil.DAYS], "a": [name[:3].lower() for name in _civil.DAYS],
    "B": [name.lower() for name in _civil.MONTHS], "b": [name[:3].lower() for name in _civil.MONTHS],
    "p": ["am", "pm"], "Z": ["utc", "gmt"],
}


def _steps(layout):
    """Each directive with its percent sign, each other character alone, and one space for a run of them."""
    steps, characters = [], iter(layout)
    for character in characters:
        if character.isspace():
            if steps[-1:] != [" "]:
                steps.append(" ")
        elif character != "%":
            steps.append(character.lower())
        elif (code := next(characters, None)) is None:
            raise ValueError(f"stray % in format '{layout}'")
        elif code in _COMPOUND:
            steps += _steps(_COMPOUND[code])
        elif code in _NUMBERS or code in _WORDS or code in "z%":
            steps.append("%" if code == "%" else "%" + code)
        else:
            raise ValueError(f"'{code}' is a bad directive in format '{layout}'")
    return steps


def _digits(text, start, count):
    part = text[start : start + count]
    return int(part) if len(part) == count and part.isdecimal() else -1


def _offset_ends(text, start):
    if text.startswith("Z", start):
        return [start + 1]
    if not text.startswith(("+", "-"), start) or _digits(text, start + 1, 2) < 0:
        return []
    ends, end = [], start + 3
    for _ in "minutes", "seconds":
        end += text.startswith(":", end) + 2
        if not 0 <= _digits(text, end - 2, 2) < 60:
            return ends[::-1]
        ends.append(end)
    if text.startswith(".", end):
        ends += [end + 1 + count for count in range(1, 7) if _digits(text, end + 1, count) >= 0]
    return ends[::-1]


def _ends(step, text, start):
    if step == " ":
        return range(len(text) - len(text[start:].lstrip()), start, -1)
    if step[0] != "%" or step == "%":
        return [start + 1] if text[start : start + 1].lower() == step else []
    code = step[1]
    if code == "z":
        return _offset_ends(text, start)
    if code in _WORDS:
        ends = [start + len(word) for word in _WORDS[code] if text[start : start + len(word)].lower() == word]
        if code == "Z" and not ends and text[start : start + 1].isalpha():
            _unsupported("strptime's %Z with a zone other than UTC or GMT")
        return ends
    if code == "d" and text.startswith(" ", start):
        return [start + 2] if _digits(text, start + 1, 1) > 0 else []
    fewest, most, least, greatest = _NUMBERS[code]
    return [start + count for count in range(most, fewest - 1, -1) if least <= _digits(text, start, count) <= greatest]


def _match(steps, text):
    """Where each step starts, and where the last ends."""
    pending, seen = [(0,)], set()
    while pending:
        bounds = pending.pop()
        if len(bounds) > len(steps):
            return bounds
        if (len(bounds), bounds[-1]) not in seen:
            seen.add((len(bounds), bounds[-1]))
            pending += [(*bounds, end) for end in reversed(_ends(steps[len(bounds) - 1], text, bounds[-1]))]
    return None


def _offset(text):
    """In microseconds."""
    if text == "Z":
        return 0
    whole, _, fraction = text[1:].partition(".")
    digits = whole.replace(":", "")
    if len(digits) == 6 and whole.count(":") == 1:
        raise ValueError(f"Inconsistent use of : in {text}")
    seconds = int(digits[:2]) * 3600 + int(digits[2:4]) * 60 + int(digits[4:] or 0)
    return (seconds * 1000000 + int(fraction.ljust(6, "0"))) * (-1 if text[0] == "-" else 1)


def _read(text, layout):
    """The value of each field, under the code of one directive that gives it."""
    steps = _steps(layout)
    bounds = _match(steps, text)
    if bounds is None:
        raise ValueError(f"time data {text!r} does not match format {layout!r}")
    if bounds[-1] < len(text):
        raise ValueError(f"unconverted data remains: {text[bounds[-1]:]}")
    found = {}
    for step, start, end in zip(steps, bounds, bounds[1:]):
        if step[0] != "%" or step == "%":
            continue
        code, part = step[1], text[start:end]
        if code in "zZ":
            found[code] = _offset(part) if code == "z" else part
        elif code in _WORDS:
            position = _WORDS[code].index(part.lower())
            found["m" if code in "bB" else code.lower()] = position + (code in "bB")
        elif code in "uw":
            found["a"] = (int(part) - 1) % 7
        elif code in "UW":
            found["W"] = int(part), code == "U"
        elif code == "y":
            found["Y"] = (int(part) - 69) % 100 + 1969
        else:
            found[code] = int(part.ljust(6, "0") if code == "f" else part)
    if "I" in found:
        found["H"] = found["I"] % 12 + 12 * found.get("p", 0)
    return found


def _check_iso_fields(found):
    weekday = "a weekday directive ('%A', '%a', '%w', or '%u')"
    if "G" in found and "Y" not in found:
        if "V" not in found or "a" not in found:
            raise ValueError(f"ISO year directive '%G' must be used with the ISO week directive '%V' and {weekday}.")
        if "j" in found:
            raise ValueError("Day of the year directive '%j' is not compatible with ISO year directive '%G'. Use '%Y' instead.")
    elif "V" in found and "W" not in found:
        if "a" not in found:
            raise ValueError(f"ISO week directive '%V' must be used with the ISO year directive '%G' and {weekday}.")
        raise ValueError("ISO week directive '%V' is incompatible with the year directive '%Y'. Use the ISO year '%G' instead.")


def _day_number(found, year):
    start = _civil.ordinal(year, 1, 1)
    if "j" in found:
        return start + found["j"] - 1
    if "a" in found and "W" in found:
        week, from_sunday = found["W"]
        lead, weekday = (start - 1 + from_sunday) % 7, (found["a"] + from_sunday) % 7
        return start + weekday + (-lead if week == 0 else -lead % 7 + 7 * (week - 1))
    if "a" in found and "G" in found and "V" in found:
        return _civil.from_iso_week(found["G"], found["V"], found["a"] + 1)
    month, day = found.get("m", 1), found.get("d", 1)
    if day > _civil.month_length(year, month):
        raise ValueError("day is out of range for month")
    return _civil.ordinal(year, month, day)


def parse(text, layout):
    """A `struct_time`, the microsecond, and the offset from UTC in microseconds or None."""
    for position, argument in enumerate((text, layout)):
        if not isinstance(argument, str):
            raise TypeError(f"strptime() argument {position} must be str, not {type(argument)}")
    found = _read(text, layout)
    _check_iso_fields(found)
    # The default year has no leap day, so the weekday of that comes from the next year that does.
    borrows_year = "Y" not in found and (found.get("m"), found.get("d")) == (2, 29)
    number = _day_number(found, 1904 if borrows_year else found.get("Y", 1900))
    year, month, day = _civil.civil(number)
    if not 1 <= year <= 9999:
        raise ValueError(f"year {year} is out of range")
    clock = found.get("H", 0), found.get("M", 0), found.get("S", 0)
    places = found.get("a", (number - 1) % 7), found.get("j", number - _civil.ordinal(year, 1, 0))
    offset = found.get("z")
    zone = 0 if "Z" in found else -1, found.get("Z"), None if offset is None else int(offset / 1000000)
    return struct_time((1900 if borrows_year else year, month, day, *clock, *places, *zone)), found.get("f", 0), offset


def strptime(string, format="%a %b %d %H:%M:%S %Y", /):
    return parse(string, format)[0]
