def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


class A:
    def __init__(self):
        self.trail = ["A"]

    def who(self):
        return "A"

    @classmethod
    def make(cls):
        return cls.__name__

    @property
    def size(self):
        return 1


class B(A):
    def __init__(self):
        super().__init__()
        self.trail.append("B")

    def who(self):
        return "B" + super().who()

    @classmethod
    def make(cls):
        return "B:" + super().make()

    @property
    def size(self):
        return super().size + 1


class C(A):
    def __init__(self):
        super(C, self).__init__()
        self.trail.append("C")

    def who(self):
        parent = super()
        return "C" + parent.who()


class D(B, C):
    def missing(self):
        return super().missing()


d = D()
print(d.trail, d.who(), D.make(), d.make(), d.size, D.__mro__, D.mro()[1], D.__base__)
print(isinstance(d, (int, (str, A))), issubclass(D, C), issubclass(bool, int), isinstance(D, type), isinstance(1, object))
print(isinstance(1, int | None), isinstance(None, int | None), isinstance("", int | float), int | str | None, list[int])
print(dict[str, list[int]], tuple[int, ...], list[int]() == [], int | int, (int | str) == (str | int))
print(super(B, d).who(), super(B, d))
attempt(d.missing)
attempt(lambda: super(B, 1))
attempt(lambda: isinstance(1, 1))
attempt(lambda: isinstance([], list[int]))
attempt(lambda: issubclass(1, int))
attempt(lambda: issubclass(int, 1))
attempt(lambda: int[str])
attempt(lambda: A[int])
attempt(lambda: type(1, 2))
attempt(lambda: object(1))


def inconsistent():
    class X(A, B):
        pass


def duplicated():
    class X(A, A):
        pass


def final():
    class X(bool):
        pass


class Bare:
    pass


class Returns:
    def __init__(self):
        return 1


class Passes:
    def __init__(self, x):
        super().__init__(x)


class Subscriptable:
    def __class_getitem__(cls, item):
        return cls.__name__, item


for action in inconsistent, duplicated, final, Returns, lambda: Bare(1), lambda: Passes(1), lambda: Subscriptable[3]:
    attempt(action)

for turn in range(4):
    print(d.who())
    if turn == 1:
        A.who = lambda self: "patched"
    if turn == 2:
        del B.who
