"""The methods and operators of sets and frozen sets."""

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


a, b, f = {1, 2, 3}, {3, 4}, frozenset([2, 3])
print(a | b, a & b, a - b, a ^ b, f | a, a | f, f & a, f - a, f ^ b, set(), frozenset(), {f}, len(a), bool(set()))
print(a.union(), a.union([9], (8,)), a.intersection([1, 2], {2}), a.difference([1], [2]), a.symmetric_difference([1, 1, 7]))
print(f < a, f <= a, a > f, a >= a, a < a, f == {2, 3}, a != b, a == [1, 2, 3], a <= b, a >= b)
print(a.issubset(range(5)), a.issubset([1]), a.issuperset([1, 1]), a.issuperset("a"), a.isdisjoint([7]), a.isdisjoint(b))
print({1, 1.0, True}, {1.0} & {1}, {2, 3} in {f}, {f: 1}[frozenset([3, 2])], f.copy() is f, frozenset(f) is f, a.copy() is a)

c = alias = set(a)
c |= b
c -= {1}
c &= {2, 3, 4, 5}
c ^= {2, 6}
g = f
g |= {9}
print(alias, g, f)
nested = {f, frozenset()}
nested.remove({2, 3})
nested.discard(set())
print(nested)
c -= c
print(c)


def grow_while_iterating():
    for item in a:
        a.add(item + 10)


attempt(
    lambda: set().pop(), lambda: a.remove(9), lambda: a.remove((1, 2)), lambda: a.add([]), lambda: [] in a, lambda: {a},
    lambda: a | [1], lambda: a < [1], lambda: set(1), lambda: set([], []), lambda: a.update(1), lambda: f.add(1),
    lambda: a[0], lambda: a + b, lambda: a.add(), lambda: reversed(a), lambda: a.clear(1),
    lambda: set.union(a, b), lambda: set.intersection(*[a, b]), grow_while_iterating,
)


class Clash:
    """Equal hashes, and a comparison that can empty the set that is being searched."""

    victim = set()

    def __init__(self, n):
        self.n = n

    def __hash__(self):
        return 7

    def __eq__(self, other):
        Clash.victim.clear()
        return self.n == other.n


clashes = {Clash(n % 4) for n in range(10)}
print(len(clashes), Clash(2) in clashes, Clash(5) in clashes)
Clash.victim = clashes
print(Clash(9) in clashes, len(clashes))
