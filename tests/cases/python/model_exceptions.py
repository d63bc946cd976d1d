def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


for error in Exception(), ValueError("a"), ValueError("a", 1), KeyError("k"), KeyError(), KeyError(1, 2), TypeError(None):
    print(repr(error), str(error), error.args)
print(StopIteration(3).value, StopIteration().value, SystemExit(2).code, SystemExit().code, SystemExit(1, 2).code)
for error in OSError("plain"), OSError(2, "gone"), OSError(13, "no", "f.txt"), FileNotFoundError(2, "gone", "g"):
    print(repr(error), error, error.errno, error.strerror, error.filename, error.args)
print(ZeroDivisionError.__mro__, IOError is OSError, issubclass(KeyboardInterrupt, Exception))


class Custom(ValueError):
    def __init__(self, code, *, detail=""):
        self.code = code


class Worded(Custom, KeyError):
    def __init__(self, code):
        Exception.__init__(self, f"code {code}")


print(repr(Custom(3, detail="x")), Custom(3).code, Custom(3).__dict__, repr(Worded(1)), Worded)
attempt(lambda: Exception(x=1))
attempt(lambda: {}[(1, 2)])


def throw(what):
    raise what


for what in ValueError, 1, int, Custom:
    attempt(lambda: throw(what))


def chained(how):
    try:
        1 / 0
    except ZeroDivisionError as first:
        if how == "from":
            raise KeyError("second") from first
        if how == "none":
            raise KeyError("second") from None
        if how == "lazy":
            [][0]
        if how == "key":
            {}["second"]
        raise


for how in "from", "none", "lazy", "key", "again":
    try:
        chained(how)
    except Exception as error:
        print(how, repr(error), repr(error.__cause__), repr(error.__context__), error.__suppress_context__)

try:
    try:
        raise ValueError("a")
    except ValueError as a:
        try:
            raise TypeError("b")
        except TypeError as b:
            kept = b
            raise a
except ValueError as error:
    print(repr(error.__context__), kept.__context__)

shared, caught = ValueError("shared"), 0
for _ in range(3000):
    try:
        throw(shared)
    except ValueError as error:
        caught += error is shared
shared.add_note("noted")
shared.args = ("changed",)
print(caught, shared.__notes__, shared, shared.with_traceback(None).__traceback__)


def generator():
    yield 1
    return "result"


running = generator()
print(running.__next__(), running.__name__, iter(running) is running)
attempt(running.__next__)
attempt(running.__next__)
try:
    import surely_not_installed.part
except ImportError as error:
    print(type(error).__name__, error, error.name)
try:
    from math import nothing_of_the_kind
except ImportError as error:
    print(type(error).__name__)
