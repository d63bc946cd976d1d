"""Months and years laid out in weeks, with the names of the C locale."""

from datetime import date as _date
from time import _civil

__all__ = [
    "IllegalMonthError", "IllegalWeekdayError", "setfirstweekday", "firstweekday", "isleap", "leapdays", "weekday",
    "monthrange", "monthcalendar", "prmonth", "month", "prcal", "calendar", "timegm", "month_name", "month_abbr",
    "day_name", "day_abbr", "Calendar", "TextCalendar", "weekheader", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY",
    "FRIDAY", "SATURDAY", "SUNDAY",
]

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = range(7)
January, February, EPOCH = 1, 2, 1970
mdays = [0] + [_civil.month_length(1, number) for number in range(1, 13)]
day_name, month_name = list(_civil.DAYS), ["", *_civil.MONTHS]
day_abbr, month_abbr = [name[:3] for name in day_name], [name[:3] for name in month_name]
error = ValueError


def __getattr__(name):
    if name in ("HTMLCalendar", "LocaleHTMLCalendar", "LocaleTextCalendar", "different_locale", "format", "formatstring"):
        _unsupported(f"calendar.{name}")
    raise AttributeError(f"module 'calendar' has no attribute {name!r}")


class IllegalMonthError(ValueError):
    def __init__(self, month):
        self.month = month

    def __str__(self):
        return f"bad month number {self.month!r}; must be 1-12"


class IllegalWeekdayError(ValueError):
    def __init__(self, weekday):
        self.weekday = weekday

    def __str__(self):
        return f"bad weekday number {self.weekday!r}; must be 0 (Monday) to 6 (Sunday)"


def isleap(year):
    return _civil.is_leap(year)


def leapdays(y1, y2):
    return _civil.ordinal(y2, 1, 1) - _civil.ordinal(y1, 1, 1) - 365 * (y2 - y1)


def weekday(year, month, day):
    # Weekdays repeat every 400 years.
    return _date(year % 400 + 400, month, day).weekday()


def monthrange(year, month):
    if not 1 <= month <= 12:
        raise IllegalMonthError(month)
    return weekday(year, month, 1), _civil.month_length(year, month)


def timegm(tuple):
    days = _date(tuple[0], tuple[1], 1).toordinal() + tuple[2] - 1 - _civil.EPOCH
    return days * 86400 + tuple[3] * 3600 + tuple[4] * 60 + tuple[5]


def _rows(items, length):
    items = list(items)
    return [items[start : start + length] for start in range(0, len(items), length)]


class Calendar:
    def __init__(self, firstweekday=0):
        self.firstweekday = firstweekday

    def getfirstweekday(self):
        return self._first % 7

    def setfirstweekday(self, firstweekday):
        self._first = firstweekday

    firstweekday = property(getfirstweekday, setfirstweekday)

    def iterweekdays(self):
        return ((self.firstweekday + step) % 7 for step in range(7))

    def itermonthdays4(self, year, month):
        first, length = monthrange(year, month)
        lead = (first - self.firstweekday) % 7
        start = _civil.ordinal(year, month, 1) - lead
        for number in range(start, start + (lead + length + 6) // 7 * 7):
            yield *_civil.civil(number), (number - 1) % 7

    def itermonthdays3(self, year, month):
        return (day[:3] for day in self.itermonthdays4(year, month))

    def itermonthdays2(self, year, month):
        return ((day[2] if day[1] == month else 0, day[3]) for day in self.itermonthdays4(year, month))

    def itermonthdays(self, year, month):
        return (day for day, _ in self.itermonthdays2(year, month))

    def itermonthdates(self, year, month):
        return (_date(*day) for day in self.itermonthdays3(year, month))

    def monthdatescalendar(self, year, month):
        return _rows(self.itermonthdates(year, month), 7)

    def monthdays2calendar(self, year, month):
        return _rows(self.itermonthdays2(year, month), 7)

    def monthdayscalendar(self, year, month):
        return _rows(self.itermonthdays(year, month), 7)

    def yeardatescalendar(self, year, width=3):
        return _rows([self.monthdatescalendar(year, month) for month in range(1, 13)], width)

    def yeardays2calendar(self, year, width=3):
        return _rows([self.monthdays2calendar(year, month) for month in range(1, 13)], width)

    def yeardayscalendar(self, year, width=3):
        return _rows([self.monthdayscalendar(year, month) for month in range(1, 13)], width)


def _page(lines, spacing):
    return "".join([line.rstrip() + "\n" * max(spacing, 1) for line in lines])


class TextCalendar(Calendar):
    def formatday(self, day, weekday, width):
        return (f"{day:2}" if day else "").center(width)

    def formatweek(self, theweek, width):
        return " ".join([self.formatday(*day, width) for day in theweek])

    def formatweekday(self, day, width):
        return (day_name if width > 8 else day_abbr)[day][:width].center(width)

    def formatweekheader(self, width):
        return " ".join([self.formatweekday(day, width) for day in self.iterweekdays()])

    def formatmonthname(self, theyear, themonth, width, withyear=True):
        return (month_name[themonth] + (f" {theyear!r}" if withyear else "")).center(width)

    def _month_lines(self, year, month, width, with_year):
        heading = self.formatmonthname(year, month, 7 * width + 6, withyear=with_year)
        weeks = [self.formatweek(week, width) for week in self.monthdays2calendar(year, month)]
        return [heading, self.formatweekheader(width), *weeks]

    def formatmonth(self, theyear, themonth, w=0, l=0):
        return _page(self._month_lines(theyear, themonth, max(w, 2), True), l)

    def formatyear(self, theyear, w=2, l=1, c=6, m=3):
        column, gap = 7 * max(w, 2) + 6, " " * max(c, 2)
        lines = [repr(theyear).center(column * m + len(gap) * (m - 1))]
        for months in _rows([self._month_lines(theyear, month, max(w, 2), False) for month in range(1, 13)], m):
            lines.append("")
            for row in range(max(map(len, months))):
                lines.append(gap.join([(month[row] if row < len(month) else "").center(column) for month in months]))
        return _page(lines, l)

    def prweek(self, theweek, width):
        print(self.formatweek(theweek, width), end="")

    def prmonth(self, theyear, themonth, w=0, l=0):
        print(self.formatmonth(theyear, themonth, w, l), end="")

    def pryear(self, theyear, w=0, l=0, c=6, m=3):
        print(self.formatyear(theyear, w, l, c, m), end="")


c = TextCalendar()
firstweekday, monthcalendar, weekheader = c.getfirstweekday, c.monthdayscalendar, c.formatweekheader
week, month, calendar, prweek, prmonth, prcal = c.formatweek, c.formatmonth, c.formatyear, c.prweek, c.prmonth, c.pryear


def setfirstweekday(firstweekday):
    if not MONDAY <= firstweekday <= SUNDAY:
        raise IllegalWeekdayError(firstweekday)
    c.firstweekday = firstweekday
