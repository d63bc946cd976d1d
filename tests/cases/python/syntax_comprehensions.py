def note(v):
    print(v, end=" ")
    return v


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


x = "outer"
print([x for x in x], x, {x % 3 for x in range(9)}, {x: x * x for x in range(3)}, x)
print([(a, b) for a in range(4) if a if a != 2 for b in range(a) if b != 1])
print([[a * b for b in range(a)] for a in range(4)], [x for x in [[1, 2], [3]] for x in x])
print([(a, rest) for a, *rest in ["abc", "d"]], [a if a else "zero" for a in (0, 1)])
print({note(k): note(v) for k, v in [(1, 2), (3, 4)]})
attempt(lambda: [b for a in [1] for b in b])

# Each run of a comprehension has variables of its own.
rounds = [[lambda: (a, b) for b in range(a + 1)] for a in range(2)]
print([[f() for f in functions] for functions in rounds])

source, scale = [1, 2], 10
lazy = (note(v * scale) for v in source)
source, scale = [], 100
print("made", list(lazy), list(lazy))
attempt(lambda: (v for v in 5))

print(sum(v for v in range(5)), sum((v / 10 for v in range(4)), 0.5), sum(([v] for v in "ab"), []), sum(v for v in ()))
print(sum(v > 1 for v in range(4)), sum(2 ** 62 for _ in range(4)), sum((v for v in [1]), start=5))
print(sum((note(v) for v in note([1, 2])), note(10)))
start = [0]
print(sum(([v] for v in range(2)), start), start)
attempt(lambda: sum((v for v in "ab"), ""))
attempt(lambda: sum(v for v in "ab"))
print(min(v for v in [3, 1.0, 1]), max(v for v in [1, 3.0, 3]), max(v for v in "abc"), min((v, -v) for v in [2, 1]))
nan = float("nan")
print(min(v for v in [nan, 1]), min(v for v in [1, nan]), max(v for v in [None]))
print(max((v for v in ()), default=-1), min((v for v in [4]), default=None), max((v for v in [1, 2]), key=lambda v: -v))
attempt(lambda: max(v for v in ()))
attempt(lambda: min(v for v in [1, "a"]))
print(any(note(v) for v in [0, 2, 3]), all(note(v) for v in [1, 0, 3]), any(v for v in ()), all(v for v in ()))
print(any(a * b == 6 for a in range(4) for b in range(4)), all(any(b > a for b in range(3)) for a in range(3)))
print(list(v for v in "ab"), tuple(v for v in "ab"), set(v % 2 for v in range(5)), dict((v, 1) for v in "ab"))
print(sorted(-v for v in range(3)), sorted((v for v in "abc"), reverse=True), "-".join(str(v) for v in range(3)))
print(sum(sum(max(a, b) for b in range(a)) for a in range(min(v for v in (5, 6)))))


def own_sum():
    def sum(items):
        return next(items)

    return sum(note(v) for v in [1, 2, 3])


def rebind():
    global all
    all = next


print(own_sum())
rebind()
print(all(note(v) for v in [1, 2, 3]))
