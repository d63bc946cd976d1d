import copy
import re
import warnings


def show(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


reading = re.compile(r"(?P<name>\w+) \s* = \s* (?P<value>-?\d+(\.\d*)?) (?P<unit>°C)?  # a comment", re.X | re.I)
found = reading.search("→ Größe = -12.5; t=3°c")
print(reading, reading.flags, reading.groups, reading.groupindex, sep="\n")
print(found, found[0], found["name"], found.group(1, "value"), found.groups("-"), found.groupdict())
print(found.span(), found.start(2), found.end("unit"), found.regs, found.lastindex, found.lastgroup, found.pos, found.endpos)
print(found.re is reading, found.string, found.expand(r"\2 \g<name>\g<unit>\n"), copy.deepcopy(found) is found)
print(reading.findall(found.string), [one.span() for one in reading.finditer(found.string, 4, endpos=20)])
print(re.sub("x*", "-", "axbc"), re.split(r"\b", "a b"), re.split("(,)|;", "a,b;c", maxsplit=2), re.findall("|a", "aa"))
print(re.subn(r"\d+", lambda number: re.sub("1", "one", number[0]), "a1 b21 c1", count=2), re.sub("a", "b", "aa", -1))
print(re.fullmatch("a|ab", "ab"), re.match("(?>a*)a", "aa"), re.match(r"(<)?\w+(?(1)>|$)", "<a>"), re.match(r"\B", ""))
print(re.search(r"(?i)(é)\1", "éÉ"), re.search(r"(?<![€$])\b\d+", "€12 34"), re.match(".*", "a" * 99))
print(re.escape("a.b c-é_*\n"), re.escape(b"a+\xff"), re.split(b"\xff", bytearray(b"a\xffb")), re.findall(r"[\ud800-\udfff]", "a"))
print(re.I, re.I | re.M, ~re.I, re.NOFLAG, re.RegexFlag(4098), re.RegexFlag(4096), re.S == 16, f"{re.X}", re.RegexFlag)
print(re.Pattern[str], re.Match, re.error, isinstance(found, re.Match), re.compile(reading) is reading)

first = re.compile("a")
print(re.compile("a") is first, re.purge(), re.compile("a") is first, {first: 1}[re.compile("a")], first != re.compile(b"a"))
scanner = re.compile(r"\d|").scanner("12a")
print(scanner.match(), scanner.match(), scanner.match(), scanner.match())


class Name(str):
    pass


print(type(re.match(Name("a"), Name("ab")).string).__name__, re.sub("a", Name("c"), Name("ab")))

# Long texts and deep patterns.
print(re.fullmatch("(?:a|(b))*", "ab" * 3000).span(1), re.match("(?:(a)|b)*?c", "ab" * 3000 + "c").end())
print(sum(word.end() for word in re.finditer(r"\w+", "é€ " * 300)))
print(re.match("(" * 200 + "a" + ")" * 200, "a").lastindex)
try:
    re.compile("(" * 5000)
except RecursionError:
    print("too deep")

show(
    lambda: re.compile("a\n(b"),
    lambda: re.compile("(?<=a+)"),
    lambda: re.compile("a{99999999999}"),
    lambda: re.compile("a", re.L),
    lambda: re.compile(b"a", re.U),
    lambda: re.compile(1),
    lambda: re.compile([]),
    lambda: re.compile(first, re.I),
    lambda: first.match(b"a"),
    lambda: first.match(None),
    lambda: first.match("a", None),
    lambda: re.match(b"a", "a"),
    lambda: first.sub(b"a", "a"),
    lambda: first.sub(1, "a"),
    lambda: first.sub(lambda _: 1, "ba"),
    lambda: first.sub(lambda _: None, "ba"),
    lambda: first.sub(r"\g<x>", "b"),
    lambda: found.group(9),
    lambda: found.start("other"),
    lambda: found[1.0],
    lambda: list(found),
    lambda: re.Pattern(),
)

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    warnings.filterwarnings("ignore", r"(é)\1(?!x)")
    for message in ["Éé", "ééx"]:
        warnings.warn(message)
    re.compile("[[:alpha:]]")
print([(warning.category.__name__, str(warning.message)) for warning in caught])
