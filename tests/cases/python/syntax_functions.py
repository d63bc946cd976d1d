def attempt(action):
    try:
        print(action())
    except TypeError as error:
        print(error)


def note(v):
    print(v, end=" ")
    return v


def every(a, b=2, /, c=3, *args, d, e=5, **kwargs):
    "Takes everything."
    return a, b, c, args, d, e, kwargs


print(every(1, d=4), every(1, 2, 3, 4, 5, d=6, z=7, a=8), every.__doc__, every.__name__)
print(every(*[1, 2], *"ab", 9, **{"d": 0}, e=1, **{"f": 2}), every(d=1, *(5,)), every(*iter([1]), d=0,))
print((lambda: 0)(), (lambda x, y=2, *z, k=3, **w: (x, y, z, k, w))(1, j=0), (lambda a, /, *, b,: a + b)(1, b=2))
print(*[], *[1] or [2], **{"sep": "-"})
print(every(note(1), *note([2]), d=note(3), **note({"e": 4})))

attempt(lambda: every(*1))
attempt(lambda: every(1, *2))
attempt(lambda: every(**[]))
attempt(lambda: every(1, d=1, **{"d": 2}))
attempt(lambda: every(1, **{1: 2}))
attempt(lambda: print(*None))


def shared(item, bucket=[], size=note("default")):
    bucket.append(item)
    return bucket


print(shared(1), shared(2), shared(3, []))
late = [lambda: i for i in range(3)]
early = [lambda i=i: i for i in range(3)]
print([f() for f in late], [f() for f in early])


def annotated(a: int, *b: str, c: "whatever" = 1, **d: list[int]) -> None:
    return


def pair():
    return 1, *[2, 3]


print(annotated(0), pair())


def tag(label):
    print("made", label)

    def decorate(function):
        print("applied", label)
        return lambda *args: f"{label}({function(*args)})"

    return decorate


decorators = {"plain": lambda f: f}


@tag("outer")
@decorators["plain"]

@tag("inner")
def square(x=note("default")):
    return x * x


print(square(3))


def outer():
    def inner():
        return lambda: 0

    class Local:
        def method(self):
            pass

    global promoted

    def promoted():
        pass

    made = [lambda: 0 for _ in "a"][0]
    return [f.__qualname__ for f in (inner, inner(), Local, Local.method, promoted, made, (x for x in ""))]


print(outer())
