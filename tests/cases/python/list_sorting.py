"""Sorting: stability, keys, errors, and orders that are not consistent."""
from functools import cmp_to_key

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


def numbers(seed):
    while True:
        seed = (seed * 1103515245 + 12345) % 2**31
        yield seed >> 8


def digest(items):
    total = 0
    for item in items:
        total = (total * 1000003 + item) % (2**61 - 1)
    return total


words = "the quick brown fox jumps over the lazy dog Élan zebra abcdefghi abcdefgh abcdefghA".split() + [""]
print(sorted(words), sorted(words, key=len), sorted(words, key=len, reverse=True), sorted(words, key=str.lower))
print(sorted([0.0, -0.0, 1.5, -1.5, -0.0, 0.0]), sorted([0.0, -0.0, -1e300, float("inf")], reverse=True))
print(sorted([1, 1.0, True, 0, False, 2**70, -0.5]), sorted([True, False, True]), sorted("hello"), sorted({3: 1, 1: 2}))
print(sorted([(2, "b"), (1,), (), (2, "a", 0), (2, "a"), (-(2**63),)]), sorted([[2, 1], [1, 5], []]))
print(sorted([("abcdefghz", 1), ("abcdefgha", 2), ("b", 0)]), sorted([(0.0, 2), (-0.0, 1), (-2.5, 9)]))
print(sorted(range(6), key=lambda n: -0.0 if n % 2 else 0.0), sorted([(1, None), (2, None), (1, None)]))

stream = numbers(1)
for size in (0, 1, 2, 5, 63, 64, 65, 200, 700):
    for spread, run in ((10, 1), (10**6, 1), (1000, 40), (50, 150)):
        keys = []
        while len(keys) < size:
            keys.extend(sorted(next(stream) % spread for _ in range(1 + next(stream) % run)))
        del keys[size:]
        asked = []

        def compare(a, b):
            asked.append(a * 1000 + b)
            return keys[a] - keys[b]

        order = sorted(range(size), key=cmp_to_key(compare), reverse=size == 200)
        assert order == sorted(range(size), key=keys.__getitem__, reverse=size == 200)
        floats = [float("nan") if key % 7 == 0 else key / 2 for key in keys]
        erratic = sorted(range(size), key=cmp_to_key(lambda a, b: next(stream) % 8 - run % 7))
        print(size, len(asked), digest(asked), digest(sorted(range(size), key=floats.__getitem__)), digest(erratic))

mixed = [5, 3, 4, "x", 1]
attempt(mixed.sort, lambda: mixed)
grown = [3, 1, 2]
attempt(lambda: grown.sort(key=lambda n: grown.append(len(grown)) or n), lambda: grown)
attempt(lambda: grown.sort(key=lambda n: 1 // (n - 2), reverse=True), lambda: grown)
attempt(
    lambda: sorted(), lambda: sorted([], len), lambda: sorted(5), lambda: [].sort(len), lambda: sorted([], cmp=1),
    lambda: sorted([1], key=3), lambda: sorted([2, 1], key=None), lambda: sorted([1, 2], reverse=None),
    lambda: sorted([1, 2], reverse=2), lambda: sorted([None, None]), lambda: sorted([(1, "a"), (1, 2)]), lambda: sorted([1j]),
)
