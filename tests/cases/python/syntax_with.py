class Manager:
    def __init__(self, name, swallows=False):
        self.name, self.swallows = name, swallows

    def __enter__(self):
        print("enter", self.name)
        return self.name

    def __exit__(self, kind, error, traceback):
        print("exit", self.name, kind and kind.__name__, repr(error))
        return self.swallows


with Manager("a") as a, Manager("bc") as (b, c), Manager("d"):
    print(a, b, c)
with (Manager("e") as e, Manager("f"),):
    print(e)
with (
    Manager("g"),
    Manager("h")
):
    pass
with (Manager("i")) as i: print(i)
with (Manager("j")): pass
slots = [0]
with Manager("k") as slots[0]:
    print(slots)

with Manager("outer", swallows=1), Manager("inner"):
    raise KeyError("swallowed")
with Manager("too long", swallows=True) as (x, y):
    print("never")


def leaves():
    for n in range(3):
        with Manager(n, swallows=True):
            if n == 0:
                continue
            break
    with Manager("return"):
        return "value"


print(leaves())


def suspended():
    with Manager("generator"):
        yield 1
        yield 2


print(list(suspended()))


class FailsOnExit(Manager):
    def __exit__(self, *details):
        raise ValueError("exit")


class FailsOnEntry(Manager):
    def __enter__(self):
        raise ValueError("entry")


class HasNoExit:
    def __enter__(self):
        print("never")


for manager in (Manager("plain"), FailsOnExit("x"), FailsOnEntry("y"), HasNoExit(), 5):
    try:
        with manager:
            raise KeyError("body")
    except Exception as error:
        print(repr(error), repr(error.__context__))
