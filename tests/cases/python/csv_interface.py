import csv

NAMES = "delimiter quotechar escapechar doublequote skipinitialspace lineterminator quoting strict".split()


class Echo:
    def write(self, text):
        return text


def show(*cases):
    for case in cases:
        try:
            print(repr(case()))
        except Exception as error:
            print(type(error).__name__, error)


def settings(*base, **changes):
    dialect = csv.reader([], *base, **changes).dialect
    return [getattr(dialect, name) for name in NAMES]


for name, values in [
    ("delimiter", [None, "", b",", "\0"]),
    ("quotechar", [None, "", 1]),
    ("escapechar", ["ab", "é"]),
    ("lineterminator", [None, 1, ""]),
    ("quoting", [None, True, 7, 2**40]),
    ("dialect", [None, 5, "unix", "nope", csv.Dialect, csv.excel_tab()]),
    ("strict", [[1]]),
    ("colour", [1]),
]:
    show(*[lambda value=value: settings(**{name: value}) for value in values])
show(lambda: settings("excel", quotechar=None), lambda: settings(1, 2), lambda: csv.reader(1), lambda: csv.writer(1))


class Semicolons(csv.Dialect):
    delimiter, quotechar, lineterminator, quoting = ";", "'", "\n", csv.QUOTE_MINIMAL


class Unfinished(csv.Dialect):
    delimiter = ";"


show(lambda: settings(Semicolons()), Unfinished)
csv.register_dialect("mine", Semicolons, strict=True)
show(csv.list_dialects, lambda: settings("mine"), lambda: csv.reader([], "mine").dialect is csv.get_dialect("mine"))
show(lambda: setattr(csv.get_dialect("mine"), "delimiter", ","), lambda: csv.register_dialect(1))
show(lambda: csv.unregister_dialect("mine"), lambda: csv.unregister_dialect("mine"), lambda: csv.get_dialect([]))
print(type(csv.reader([])), type(csv.writer(Echo())), csv.Error)

show(csv.field_size_limit, lambda: len(next(csv.reader(["é" * 131072]))[0]), lambda: next(csv.reader(["x" * 131073])))
show(*[lambda limit=limit: csv.field_size_limit(limit) for limit in [2**63 - 1, 2**63, 1.0, True, 200000]])
show(lambda: len(next(csv.reader(["x" * 131073]))[0]))

show(lambda: csv.writer(Echo(), lineterminator="\n").writerow(["a\nb", "c\rd"]))
show(lambda: csv.writer(Echo(), delimiter=" ", skipinitialspace=True).writerow(["", None, "a"]))


# Script code may use a reader or a writer while it is at work.
class Nested:
    def __str__(self):
        return writer.writerow(["in", "side"]).strip()


def lines():
    yield '"first'
    garbage = [str(number) * 3 for number in range(50000)]
    yield 'half",' + garbage[7]
    raise KeyError("no more")


writer, reader = csv.writer(Echo()), csv.reader(lines())
show(lambda: writer.writerow([Nested(), 1]).endswith('"in,side",1\r\n'))
show(lambda: next(reader), lambda: next(reader), lambda: list(reader), lambda: reader.line_num)


class Trimmed(csv.DictReader):
    @property
    def fieldnames(self):
        return [name.strip() for name in super().fieldnames]


show(lambda: list(Trimmed([" a , b", "1,2"])))
