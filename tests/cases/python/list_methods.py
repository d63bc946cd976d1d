"""The methods of lists, tuples and ranges, in every storage."""

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


for items in ([3, 1, 2, 1], [3.5, 1.0, 2.5, 1.0], [True, False, True], ["c", 1, None, 1.0], []):
    a = items.copy()
    a.append(1)
    a.insert(0, 7)
    a.insert(-1, 8)
    a.insert(100, 9)
    a.insert(-100, 0)
    a.extend(range(2))
    a.extend(a)
    print(a, a.count(1), a.index(1), a.index(1, -5), a.pop(), a.pop(0), a.pop(-2))
    a.remove(1)
    a.reverse()
    print(a, items, items.count(True), list(reversed(items)), tuple(items))
    a.clear()
    a.append("again")
    print(a)

nan = float("nan")
attempt(
    lambda: [].pop(), lambda: [].pop(3), lambda: [1].pop(1), lambda: [1].pop(-2), lambda: [1].pop("0"),
    lambda: [1].pop(0, 1), lambda: [1].remove(2), lambda: [1].index("x"), lambda: [1, 2].index(1, 1),
    lambda: [1, 2].index(2, 0, -1), lambda: [1].index(1, None), lambda: [1].index(1, -10**30, 10**30),
    lambda: [1].index(), lambda: [1].insert(1.0, 1), lambda: [1].insert(1), lambda: [1].extend(5),
    lambda: [1].append(), lambda: [1].append(1, 2), lambda: [1].append(item=1), lambda: [1].copy(1),
    lambda: list(1), lambda: list([], []), lambda: list(iterable=[]), lambda: list("añb"), lambda: list({1: 2}),
    lambda: [nan].count(nan), lambda: [0.0].index(-0.0), lambda: [2**70].count(2.0**70),
    lambda: [1, 2].__getitem__(-1), lambda: list([1, 2].__reversed__()),
)

t = (1, 2, 1.0, True, "1")
attempt(
    lambda: t.count(1), lambda: t.index(1, 1), lambda: t.index("1", -1), lambda: t.index(2, 2), lambda: t.index(1, 3, 2),
    lambda: tuple(t) is t, lambda: tuple(), lambda: tuple("ab"), lambda: tuple(3), lambda: tuple(1, 2),
)

for r in (range(5), range(2, 11, 3), range(10, -10, -7), range(0), range(3, 1), range(2**64, 2**64 + 9, 4),
          range(2**63 - 3, 2**63 - 1), range(-(2**63), -(2**63) + 2), range(True)):
    print(r, r.start, r.stop, r.step, list(r), list(reversed(r)), sum(r), [r.index(item) for item in r], r.count(3))
attempt(
    lambda: range(), lambda: range(1, 2, 3, 4), lambda: range(1.0), lambda: range(1, "2"), lambda: range(1, 2, 0),
    lambda: range(stop=3), lambda: range(5).index(5), lambda: range(5).index(2.0), lambda: range(5).index("a"),
    lambda: range(5).count(2.0), lambda: range(10**30).index(10**29), lambda: next(reversed(range(10**30))),
)
