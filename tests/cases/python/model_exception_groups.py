import sys


def attempt(action):
    try:
        print(action())
    except BaseException as error:
        print(repr(error))


def nested():
    return ExceptionGroup("outer", [ValueError(1), ExceptionGroup("inner", [KeyError(2), ValueError(3)]), OSError(4)])


group = nested()
group.add_note("noted")
print(group, group.message, group.exceptions[0], ExceptionGroup.__mro__, ExceptionGroup[ValueError])
print(group.split(ValueError), group.subgroup(lambda error: error.args == (2,)), group.subgroup(TypeError), group.subgroup(OSError).__notes__)
print(group.subgroup(Exception) is group, type(BaseExceptionGroup("", [KeyError()])), type(BaseExceptionGroup("", [SystemExit()])))
for arguments in ("m",), (1, []), ("m", []), ("m", {1}), ("m", [1]), ("m", [SystemExit()]):
    attempt(lambda: ExceptionGroup(*arguments))
attempt(lambda: group.split(1))


class Coded(ExceptionGroup):
    def __new__(cls, errors, code):
        self = super().__new__(cls, f"code {code}", errors)
        self.code = code
        return self

    def derive(self, errors):
        return Coded(errors, self.code)


print([(str(part), part.code) for part in Coded([KeyError(), OSError()], 7).split(KeyError)])


def handle(error, action):
    try:
        if error:
            raise error
    except* ValueError as values:
        print("values", repr(values), sys.exc_info()[1] is values)
        if action == "again":
            raise
        if action == "new":
            raise TypeError("new")
    except* (KeyError, IndexError):
        for _ in "x":
            print("lookups")
            break
    else:
        print("nothing")
    finally:
        print("finally")


for make in nested, lambda: ValueError(5), lambda: OSError(6), lambda: None, lambda: ExceptionGroup("all", [ValueError()]):
    for action in "", "again", "new":
        attempt(lambda: handle(make(), action))


def misuse():
    try:
        raise nested()
    except* ExceptionGroup:
        pass


attempt(misuse)
print([type(OSError(number, "")).__name__ for number in (3, 4, 10)], ConnectionResetError.__base__, UnicodeTranslateError.__base__)


def inner():
    raise KeyError


def outer():
    inner()


class Reporting:
    def __enter__(self):
        pass

    def __exit__(self, kind, error, traceback):
        print(traceback is error.__traceback__ is sys.exc_info()[2], places(traceback))
        return True


def places(traceback):
    found = []
    while traceback is not None:
        found.append((traceback.tb_frame.f_code.co_name, traceback.tb_lineno))
        traceback = traceback.tb_next
    return found


with Reporting():
    outer()


def hot(n):
    count, seen = 0, set()
    for i in range(n):
        try:
            if i % 3 == 0:
                raise ExceptionGroup("", [KeyError(), ValueError()])
            if i % 3 == 1:
                outer()
        except* KeyError as errors:
            count += 1
            seen.add(tuple(places(errors.exceptions[0].__traceback__)))
        except* ValueError:
            count += 10
    return count, sorted(seen)


print(hot(900))
