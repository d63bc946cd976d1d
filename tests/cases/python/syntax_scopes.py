def attempt(action):
    try:
        print(action())
    except NameError as error:
        print(type(error).__name__, error)


x = "global"


def assigned_later():
    print(x)
    x = 1


def annotated_only():
    x: int
    return x


def free_before_assignment():
    def inner():
        return y

    attempt(inner)
    y = "set"
    attempt(inner)
    del y
    attempt(inner)


def conditional(flag):
    if flag:
        v = 1
    return v


attempt(assigned_later)
attempt(annotated_only)
free_before_assignment()
attempt(lambda: conditional(True))
attempt(lambda: conditional(False))
attempt(lambda: nowhere)


def counter():
    n = 0

    def middle():
        def step():
            nonlocal n
            n += 1
            return n

        return step

    return middle(), lambda: n


step, peek = counter()
other, _ = counter()
print(step(), step(), other(), peek())


def hidden_by_global():
    x = "local"

    def middle():
        global x
        return (lambda: x)()

    return middle()


def creates():
    global made, math, Made
    made = 1
    import math

    class Made:
        pass


creates()
print(hidden_by_global(), made, math.floor(2.5), Made.__qualname__)


def shared_by_the_loop():
    functions = []
    for i in range(3):
        doubled = i * 2
        functions.append(lambda: (i, doubled))
    return [f() for f in functions]


print(shared_by_the_loop())


def class_scopes():
    x = y = z = "function"

    class C:
        before = x
        x = "class"
        after = x
        free = y
        nonlocal z
        z = "changed"
        seen = [x for _ in range(1)]
        first = [c for c in x]

        def method(self):
            return x

        del x

    return C.before, C.after, C.free, z, C.seen, C.first, C().method(), hasattr(C, "x"), hasattr(C, "z")


print(class_scopes())

len = lambda _: "shadowed"
print(len([]))
del len
print(len([]))


def exception_variable():
    error = "before"
    try:
        1 / 0
    except ZeroDivisionError as error:
        pass
    return error


attempt(exception_variable)
try:
    1 / 0
except ZeroDivisionError as gone:
    del gone
attempt(lambda: gone)


def walrus():
    squares = [last := n * n for n in range(4)]
    lazy = (seen := n for n in "ab")
    next(lazy)
    own = (lambda: (last := "lambda"))()
    return squares, last, seen, own, any((found := n) > 1 for n in range(9)), found


print(walrus(), [top := n for n in range(2)], top)


def recursive():
    def even(n):
        return n == 0 or odd(n - 1)

    def odd(n):
        return n != 0 and even(n - 1)

    return even(10), odd(10)


print(recursive())
