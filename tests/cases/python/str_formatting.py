def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


class Point:
    x, y = 1, [2, 3]

    def __str__(self):
        return "pt"

    def __repr__(self):
        return "Pöint()"

    def __index__(self):
        return 65


class Defaults:
    def __getitem__(self, key):
        return key.upper()


for value in [0, 42, -42, True, 2**70, Point()]:
    print("%d|%5d|%-5d|%05d|%+d|% d|%.4d|%08.4d|%x|%#X|%#o|%#08x|%i|%-05d|" % ((value,) * 14))
for value in [0.0, -0.0, 1.5, -2.675, 1e-7, 1e22, 7, float("inf"), float("nan")]:
    print("%f|%.2f|%9.3f|%-9.1f|%09.2f|%+e|%.0E|%g|%#g|%.3G|%#.0f|% F|" % ((value,) * 12))
print("%s %r %a|%5s|%-5s|%.1s|%05s|%c%c%3c|%%|%ld" % (Point(), Point(), Point(), "é", "a", "éb", "a", "é", 233, Point(), 3.9))
print("%*d|%-*d|%*d|%.*f|%.f" % (4, 1, 4, 2, -4, 3, 2, 1.0, 2.5), "%(a)s %(b(c))03d" % {"a": [1], "b(c)": 7})
print("%s" % [1, 2], "%s" % ((1, 2),), "%s" % {"a": 1}, "x" % (), "x" % {}, "x" % [1], "%s" % None, "%(k)s" % Defaults())
show(
    lambda: "%d" % "a", lambda: "%x" % 1.5, lambda: "%f" % "a", lambda: "%d %d" % 1, lambda: "%d" % (1, 2), lambda: "a" % 1,
    lambda: "%" % 1, lambda: "é%y" % 1, lambda: "%(a)s" % 1, lambda: "%(a" % {}, lambda: "%(a)s" % {}, lambda: "%c" % "ab",
    lambda: "%c" % -1, lambda: "%*d" % ("a", 1), lambda: "%5%" % (1,), lambda: "%d" % float("nan"), lambda: "%s" % (),
    lambda: "%(a)s %s" % {"a": 1}, lambda: "%.99999999999f" % 1, lambda: "%f" % 10**400, lambda: "%d" % None,
)
print("{} {!s} {!r} {!a:>14}|{{}}".format(1, Point(), Point(), Point()), "{1}{0}{1}".format("a", "b"))
print("{p.x} {p.y[1]} {d[k]} {d[0]} {d[:!]}".format(p=Point(), d={"k": 1, 0: 2, ":!": 3}), "{a}{b}".format_map(Defaults()))
print("{:{}{}.{}f}|{:*^7}|{:,}|{:08.3%}|{:#b}|{:.2}".format(1.5, "<", 7, 2, "é", 10**7, 0.5, 5, "abc"), "{.real}".format(3))
print(format(1), format("a", ">3"), format(None), format(1.5, "e"), format(True), format([1], ""), "a".__format__("^3"))
show(*[lambda t=t: t.format(1, [2]) for t in [
    "{", "}", "a}b", "{0", "{0:", "{0!", "{0!r", "{0!rr}", "{0!x}", "{2}", "{}{}{}", "{}{0}", "{0}{}", "{k}", "{0.}", "{0.q}",
    "{1[}", "{1[]}", "{1[0]x}", "{1[5]}", "{1[-1]}", "{0{}}", "{0:{0:{0}}}", "{0:s}", "{1:5}", "{ }", "{99999999999999999999}",
]])
show(lambda: "{}".format_map({}), lambda: "{a}".format_map({}), lambda: format(1, 2), lambda: format("a", "d"))
