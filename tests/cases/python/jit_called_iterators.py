# Loops over iterators that are called for each item, `type`, and spread keywords, each upset once it is hot.
from itertools import product


class Countdown:
    def __init__(self, left, fails_at=None):
        self.left, self.fails_at = left, fails_at

    def __iter__(self):
        return self

    def __next__(self):
        if self.left == 0:
            raise Finished if self.fails_at == 0 else StopIteration
        if self.left == self.fails_at:
            raise ValueError(self.left)
        self.left -= 1
        return self.left, self.left / 2


class Finished(StopIteration):
    pass


class Halting(Countdown):
    def __next__(self):
        return super().__next__()[::-1]


def total(pairs):
    result = 0
    for a, b in pairs:
        result += a * b + a
    return result


def guarded(pairs):
    count = 0
    try:
        for _ in pairs:
            count += 1
    except ValueError:
        return -count
    return count


def show(function, *arguments, **options):
    try:
        print(function(*arguments, **options))
    except (TypeError, ValueError) as error:
        print(repr(error))


for round in range(600):
    total(Countdown(20))
    guarded(Countdown(20, round % 40))
for iterator in [Countdown(5), Countdown(5, 0), Countdown(5, 2), Halting(5)]:
    show(total, iterator)
show(guarded, Countdown(9, 4))
Countdown.__next__ = lambda self: next(iter(()))
show(total, Countdown(5))
del Countdown.__next__
show(guarded, Countdown(5))

for _ in range(600):
    total(pair for pair in [(1, 2.5)] * 9)
    total(product(range(3), repeat=2))
for last in [(3, 4), [3, 4], range(2), (1, 2, 3), (1,), None]:
    show(total, (pair for pair in [(1, 2.5), last]))
show(total, product(range(2), repeat=3))


def kinds(values):
    return [(type(value) == int) + 2 * (type(value) is Halting) + 4 * (type(value) != type(values[0])) for value in values]


for values in [[1, 2], [Halting(1), Countdown(1)], [1, True, 2.5, "a", Halting(1), 1 << 70, None]]:
    for _ in range(600):
        found = kinds(values)
    print(found)


def collect(a=0, **rest):
    rest["seen"] = a
    return rest


options = dict(a=1, b=2)
print(collect(**options), options)
show(lambda: collect(5, **options))
show(lambda: collect(**{"a": 1, "".join("xy"): 2}))
