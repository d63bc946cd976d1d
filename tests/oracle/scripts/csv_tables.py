"""Reads generated lines and writes generated rows, in generated dialects."""

import csv
import random
import sys
from fractions import Fraction
from random import choice, randrange

random.seed(int(sys.argv[1]))

# Some share their first byte in UTF-8, and some settings share a character.
PIECES = list(',,,""""\\\\  \n\r\';\t\0ab1.éè€') + ["\r\n", '","', "word", "2.5", "1e3", "nan"]
SETTINGS = {
    "dialect": ["excel", "excel-tab", "unix", csv.excel, csv.unix_dialect()],
    "delimiter": list(",;\t é\\\"\0."),
    "quotechar": list("\"\"'è,\\ ") + [None],
    "escapechar": list('\\\\\\\\€",') + [None],
    "doublequote": [False, True],
    "skipinitialspace": [False, True],
    "lineterminator": ["\n", "\r\n", "\r", "", ";é"],
    "quoting": range(4),
    "strict": [False, True],
}
VALUES = [None, 0, -12, 2.5, 1e22, 10**25, True, 1j, Fraction(1, 3), b"a,", [1, "x"], ()]
events = []


class File:
    def write(self, text):
        events.append(text)
        return len(text)


def text():
    return "".join(choice(PIECES) for _ in range(randrange(9)))


def attempt(action, *arguments):
    try:
        events.append(action(*arguments))
    except (csv.Error, TypeError, ValueError) as error:
        # The advice after the dash differs between releases of CPython.
        events.append((type(error).__name__, str(error).split(" - do you need")[0]))


def read(kind, lines, settings):
    reader = kind(lines, **settings)
    for _ in range(len(lines) + 1):
        attempt(next, reader, "end")
        events.append(reader.line_num)


def field(dialect):
    """Leaves out the two cases that 3.11.9 writes differently from the releases before it."""
    value = choice([text(), text(), choice(VALUES)])
    for ending in "\r\n":
        if isinstance(value, str) and ending not in dialect.lineterminator:
            value = value.replace(ending, "")
    return "x" if value in ("", None) and dialect.delimiter == " " else value


def write(settings):
    writer = csv.writer(File(), **settings)
    rows = [[field(writer.dialect) for _ in range(randrange(4))] for _ in range(2)]
    events.append(rows)
    attempt(writer.writerow, choice([tuple, iter])(rows[0]))
    attempt(writer.writerows, rows)


def write_records(settings):
    writer = csv.DictWriter(File(), ["a", "b,", 3], "-", choice(["raise", "ignore"]), **settings)
    record = {key: field(writer.writer.dialect) for key in [3, "a", "extra"] if randrange(3)}
    events.append(record)
    attempt(writer.writeheader)
    attempt(writer.writerow, record)
    attempt(writer.writerows, [{}, record])


for _ in range(4000):
    settings = {name: choice(choices) for name, choices in SETTINGS.items() if randrange(3) == 0}
    lines = [text() + choice(["", "\n", "\r\n"]) for _ in range(randrange(4))]
    if randrange(2):
        lines = "".join(lines).splitlines(keepends=True)
    limit = choice([-1, 0, 3, 5] + [1000] * 20)
    events[:] = [{name: getattr(value, "lineterminator", value) for name, value in settings.items()}, lines, limit]
    csv.field_size_limit(limit)
    attempt(read, csv.reader, lines, settings)
    attempt(write, settings)
    if randrange(4) == 0:
        attempt(read, csv.DictReader, lines, settings | choice([{}, {"fieldnames": "aba"}, {"restkey": 0, "restval": 1}]))
        attempt(write_records, settings)
    print(ascii(events))
