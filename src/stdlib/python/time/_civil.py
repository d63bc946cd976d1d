"""The proleptic Gregorian calendar, and the local zone. Day 1 is the first of January of the year 1, a Monday."""

from time import _zone_at

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
    "December",
)
EPOCH = 719163


def is_leap(year):
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def month_length(year, month):
    return 28 + is_leap(year) if month == 2 else 30 + (month + month // 8) % 2


def ordinal(year, month, day):
    # In a year that starts in March the leap day comes last, and every five months have 153 days.
    if month < 3:
        year -= 1
        month += 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * (month - 3) + 2) // 5 + day - 306


def civil(number):
    """The inverse of `ordinal`."""
    quarters = 4 * (number + 305) + 3
    century, quarters = quarters // 146097, quarters % 146097 | 3
    year, day = 100 * century + quarters // 1461, quarters % 1461 // 4
    month = (5 * day + 2) // 153
    day -= (153 * month + 2) // 5 - 1
    return (year, month + 3, day) if month < 10 else (year + 1, month - 9, day)


def iso_week(number):
    """The ISO year, week and weekday. A week belongs to the year of its Thursday."""
    weekday = (number - 1) % 7
    thursday = number - weekday + 3
    year = civil(thursday)[0]
    return year, (thursday - ordinal(year, 1, 1)) // 7 + 1, weekday + 1


def from_iso_week(year, week, weekday):
    fourth = ordinal(year, 1, 4)
    return fourth - (fourth - 1) % 7 + 7 * (week - 1) + weekday - 1


def zone_at(seconds):
    """The local zone at a Unix time: its seconds east of UTC, its abbreviation, and whether it is summer time."""
    return _zone_at(int(seconds // 1))


def from_local(wall, fold):
    """The Unix time at which local clocks show `wall`. Where they jump, `fold` picks the later rule."""
    before, after = zone_at(wall - 86400)[0], zone_at(wall + 86400)[0]
    preferred, other = (after, before) if fold else (before, after)
    if zone_at(wall - preferred)[0] != preferred and zone_at(wall - other)[0] == other:
        return wall - other
    return wall - preferred
