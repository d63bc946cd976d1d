import calendar
import copy
import time as clock
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except (ValueError, TypeError, OverflowError, ZeroDivisionError, NotImplementedError) as error:
            print(type(error).__name__, error)


span = timedelta(weeks=1, days=-9.25, minutes=1.5, microseconds=2.5)
print(span, repr(span), -span, abs(span), span * 2.5, 3 * span, span / 7, span // 7, span / timedelta(hours=1))
print(divmod(span, timedelta(hours=5)), span.total_seconds(), timedelta(), timedelta.max, sum([span], timedelta(1)))
show(lambda: timedelta(10**9), lambda: timedelta("1"), lambda: span / 0, lambda: span < 1, lambda: span + 1)

day = date(2024, 2, 29)
print(day, day + timedelta(366), day - date.min, day.isocalendar(), day.ctime(), f"{day:%A %-d %B, %j}", day.timetuple())
print(date.fromordinal(700000), date.fromisocalendar(2020, 53, 7), {day: 1}[date(2024, 2, 29)], type(day), date.__name__)
show(lambda: day.replace(year=2023), lambda: date(0, 1, 1), lambda: date.max + timedelta(1), lambda: date(1.0, 1, 1))
show(lambda: date.fromisocalendar(2021, 53, 1), lambda: day < datetime.min, lambda: day == datetime(2024, 2, 29))

india = timezone(timedelta(hours=5, minutes=30), "IST")
moment = datetime(2021, 1, 3, 0, 5, 9, 1200, india)
print(moment, repr(moment), moment.astimezone(UTC), moment.timestamp(), moment.isoformat(timespec="milliseconds"))
print(moment.strftime("%a %b %c|%C %D %e %F %g %G %I %k %l %p %r %u %U %V %w %W %x %y %z %Z %f %%f %^a %_m %Q %"))
print(moment == moment.astimezone(UTC), hash(moment) == hash(moment.astimezone(UTC)), copy.deepcopy(moment) == moment)
print(datetime.fromtimestamp(1e9 + 0.1234565, india), datetime.utcfromtimestamp(-1.5), moment.utctimetuple())
show(moment.timetz, moment.date, lambda: datetime.combine(day, time(1, fold=1), UTC), lambda: moment - datetime.min)
show(lambda: moment < datetime.min, lambda: time(24), lambda: timezone(timedelta(1)), lambda: tzinfo().dst(None))
print(timezone(-timedelta(hours=3, seconds=1)), timezone(timedelta()) is UTC, time(1, 2) < time(1, 2, 3), time.max)
print(datetime.now(UTC).year > 2020, datetime.utcnow().tzinfo)

for text in "2011-11-04", "20111104T000523", "2011-W01-2T00:05:23,283Z", "2011-11-04 00:05-04:30", "2011-1-04", "2011-13-01":
    show(lambda: datetime.fromisoformat(text))
show(lambda: date.fromisoformat("2021W011"), lambda: time.fromisoformat("T04:23:01.0003841"), lambda: time.fromisoformat("4"))
for text, layout in [
    ("21/11/06 4:30 pm", "%d/%m/%y %I:%M %p"), ("2020131", "%Y%m%d"), ("mar  5 1999 1.25 -0130", "%b %d %Y %S.%f %z"),
    ("2020 53 7", "%G %V %u"), ("2023 10 Sun", "%Y %U %a"), ("2024 366", "%Y %j"), ("2023-02-30", "%Y-%m-%d"),
    ("2023x", "%Y"), ("x", "%Y"), ("1", "%Q"), ("2020 1", "%G %V"),
]:
    show(lambda: datetime.strptime(text, layout))


class Seasonal(tzinfo):
    def utcoffset(self, when):
        return timedelta(hours=1) + self.dst(when)

    def dst(self, when):
        return timedelta(hours=3 < when.month < 11)


class Stamp(datetime):
    pass


print([str(datetime(2020, month, 1, tzinfo=UTC).astimezone(Seasonal())) for month in (1, 7)], [Stamp(2000, 1, 1) + span])
print(clock.gmtime(86400 * 365.5), clock.strftime("%F %T %Z %z", clock.gmtime(0)), clock.asctime(clock.gmtime(1e9)))
print(clock.strptime("Feb 29", "%b %d"), calendar.timegm(clock.gmtime(12345678)), clock.gmtime(0).tm_zone)
print(calendar.monthrange(1900, 2), calendar.leapdays(1896, 2001), calendar.weekday(-5, 1, 1), calendar.month_abbr[1:3])
print(calendar.month(2024, 2), calendar.TextCalendar(6).formatyear(2023, m=5)[:900], calendar.monthcalendar(2021, 2))
show(lambda: calendar.monthrange(2000, 13), lambda: calendar.Calendar(2).monthdatescalendar(2000, 1)[0][0])
