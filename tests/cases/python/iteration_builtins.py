"""The built-ins that make, advance and consume iterators."""

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Squares:
    def __len__(self):
        return 4

    def __getitem__(self, index):
        if index >= 4:
            raise IndexError(index)
        return index * index


class Once:
    def __iter__(self):
        return self

    def __next__(self):
        raise StopIteration("why")


def returns():
    return 5
    yield


print(list(enumerate("ab")), list(enumerate("ab", 2**63 - 1)), list(enumerate(start=-1, iterable=[7])))
print(list(zip()), list(zip("ab")), list(zip("abc", range(2))), list(zip(*[range(2)] * 3)), len(next(zip(*["a"] * 300))))
shared = iter(range(7))
print(list(zip(shared, shared)), list(shared), iter(shared) is shared, next(shared, "end"))
print(list(reversed("añb")), list(reversed((1, 2))), list(reversed(b"ab")), list(reversed(Squares())), list(iter(Squares())))
print(list(map(abs, [-1, 2])), list(map(pow, [2, 3], [3, 2, 1])), list(map(lambda _: next(shared), "ab")))
print(list(filter(None, [0, 1, "", "a"])), list(filter(lambda n: n % 2, range(6))), list(iter([0, 1, 2].pop, 0)))
for iterator in (iter([]), iter(()), iter("a"), iter("é"), iter(range(1)), iter({1}), reversed([]), reversed(()), zip(),
                 enumerate(""), map(abs, ""), filter(None, ""), iter(int, 1), reversed({})):
    print(type(iterator).__name__, end=" ")
print(isinstance(zip(), zip), isinstance(enumerate(""), enumerate), iter([4]).__next__())
attempt(
    lambda: next([]), lambda: next(iter([])), lambda: next(Once()), lambda: next(Once(), 1), lambda: next(returns()),
    lambda: next(), lambda: iter(1), lambda: iter(1, 2), lambda: iter(), lambda: enumerate(), lambda: enumerate([], 1.0),
    lambda: enumerate(1), lambda: zip([], 1), lambda: reversed(1), lambda: reversed(iter([])), lambda: reversed(),
    lambda: map(abs), lambda: map(abs, 1), lambda: filter(None), lambda: len(zip()), lambda: list(map(1, [1])),
    lambda: list(zip("ab", "cd", strict=True)), lambda: list(zip("ab", "c", strict=True)),
    lambda: list(zip("a", "b", "cd", strict=True)), lambda: zip(other=1),
)

nan = float("nan")
print(sum([]), sum([0.1] * 10), sum([2**62] * 5), sum([True, True]), sum(b"ab"), sum([1, 2], 0.5), sum([0.5], start=2**70))
print(sum([[1], [2]], []), sum([-0.0]), sum([-0.0], -0.0), sum([1, 2.5, 1j]), sum({1: 0, 2: 0}), sum(range(-9, 99, 7), 3))
print(min(3, 1, 2), max([1.5, 2.5]), min("hello"), max(1, 1.0), max(1.0, 1), min([0.0, -0.0]), max((1, "a"), (1, "b")))
print(max([nan, 1.0]), max([1.0, nan]), min(nan, 1), max(["aa", "b", "cc"], key=len), min([], default=None), max([1], key=None))
print(any([]), all([]), any([0, "", 3]), all([True, False]), any([False]), all("ab"), any(map(bool, [0])))
attempt(
    lambda: sum(), lambda: sum(1), lambda: sum(["a"]), lambda: sum(["a"], ""), lambda: sum([], b""), lambda: sum([], 1, 2),
    lambda: max(), lambda: max(1), lambda: max([]), lambda: min(""), lambda: max(1, "a"), lambda: min([1, None]),
    lambda: max(1, 2, default=0), lambda: max([1], other=0), lambda: any(), lambda: all(1),
)
