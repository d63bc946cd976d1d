"""Reads the forms of ISO 8601. Text of another shape gives None; the ranges of the fields are left to the caller."""


def _fits(text, shape):
    start = text[: len(shape)]
    return len(start) == len(shape) and all("0" <= got <= "9" if want == "9" else got == want for got, want in zip(start, shape))


def read_date(text):
    """Whether the date at the start counts in weeks, its three numbers, and its length."""
    for shape in "9999-99-99", "99999999", "9999-W99-9", "9999-W99", "9999W999", "9999W99":
        if _fits(text, shape):
            digits = text[: len(shape)].replace("-", "").replace("W", "")
            return "W" in shape, (int(digits[:4]), int(digits[4:6]), int(digits[6:] or 1)), len(shape)
    return None


def _read_clock(text):
    whole, point, fraction = text.replace(",", ".").partition(".")
    if point and not (fraction.isascii() and fraction.isdecimal()):
        return None
    for shape in "99:99:99", "99:99", "999999", "9999", "99":
        if len(whole) == len(shape) and _fits(whole, shape):
            digits = whole.replace(":", "").ljust(6, "0")
            return int(digits[:2]), int(digits[2:4]), int(digits[4:]), int(fraction[:6].ljust(6, "0"))
    return None


def read_time(text):
    """The four numbers of the clock, and the offset from UTC in microseconds or None."""
    cut = min([text.index(mark) for mark in "Z+-" if mark in text], default=len(text))
    clock, zone = _read_clock(text[:cut].removesuffix(" ") if cut < len(text) else text), text[cut:]
    if zone in ("", "Z"):
        return clock and (clock, 0 if zone else None)
    shift = _read_clock(zone[1:])
    if clock is None or shift is None or zone[0] == "Z":
        return None
    size = (shift[0] * 3600 + shift[1] * 60 + shift[2]) * 1000000 + shift[3]
    return clock, -size if zone[0] == "-" else size
