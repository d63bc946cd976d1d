def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


print(["it's", 'say "x"', "both ' \"", "\t\n\r\\", "\0\x7f\x80\xa0é", "\u200b€\U0001f600\U000e0001"])
print((), (1,), (1, 2), {}, {1: {2: [3]}}, range(3), range(1, 9, 2), [None, True, 1.0, -0.0, 1e100, 2**70, 1j])
xs, table = [1], {}
xs.append(xs)
table["self"] = table
holder = ([],)
holder[0].append(holder)
print(xs, table, holder, [xs, xs])


class OnlyRepr:
    def __repr__(self):
        return "repr"


class Both(OnlyRepr):
    def __str__(self):
        return "str"


class Formats:
    def __format__(self, spec):
        return f"<{spec}>"


print(OnlyRepr(), Both(), [Both()], f"{Both()} {Both()!r} {Formats()} {Formats():x>3}", "%s %r" % (Both(), Both()))
deep, other = [], []
for _ in range(5000):
    deep, other = [deep], [other]
attempt(lambda: repr(deep))
attempt(lambda: deep == other)
attempt(lambda: format([], "5"))
attempt(lambda: format(None, "5"))
