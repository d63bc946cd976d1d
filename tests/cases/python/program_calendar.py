MONTHS = 'January February March April May June July August September October November December'.split()
ROMAN = (('M', 1000), ('CM', 900), ('D', 500), ('CD', 400), ('C', 100), ('XC', 90), ('L', 50), ('XL', 40),
         ('X', 10), ('IX', 9), ('V', 5), ('IV', 4), ('I', 1))


def roman(n):
    s = ''
    for letters, value in ROMAN:
        times, n = divmod(n, value)
        s += letters * times
    return s


def is_leap(y):
    return not y % 4 and (y % 100 != 0 or y % 400 == 0)


def weekday(y, m, d):
    y -= m < 3
    return (y + y // 4 - y // 100 + y // 400 + int('032503514624'[m - 1]) + d - 1) % 7


def month(y, m):
    days = 28 + is_leap(y) if m == 2 else 31 - (m - 1) % 7 % 2
    cells = ['  '] * weekday(y, m, 1) + [str(d).rjust(2) for d in range(1, days + 1)]
    weeks = [' '.join(cells[i:i + 7]) for i in range(0, len(cells), 7)]
    return [('%s %s' % (MONTHS[m - 1], roman(y))).center(20), 'Mo Tu We Th Fr Sa Su'] + weeks


def ordinal(n):
    return str(n) + ('th' if 10 <= n % 100 < 20 else {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th'))


from itertools import zip_longest
for rows in zip_longest(*[month(2024, m) for m in (1, 2, 9)], fillvalue=''):
    print('   '.join(r.ljust(20) for r in rows).rstrip())
for y in range(2024, 2027):
    print(y, ', '.join('%s %s' % (MONTHS[m][:3], ordinal(13)) for m in range(12) if weekday(y, m + 1, 13) == 4))
for seconds in 59, 3725, 86399.5:
    m, s = divmod(seconds, 60)
    print('{:02.0f}:{:02.0f}:{:04.1f}'.format(*divmod(m, 60), s))
