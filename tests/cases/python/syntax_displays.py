xs, d = [1, 2], {"a": 1, "b": 2}
print((), (1,), (1), (1, 2,), [], [1,], {}, {1,}, {1: 2,}, ((1, 2), (3, (4,))), (-1, -2.5, "a", None))
print([*xs], [0, *xs, 3, *"ab"], (*xs,), (*xs, *xs), {*xs, 5}, {0, *range(3)}, [*d], [*()])
print({**d}, {**d, "a": 5}, {"a": 5, **d, "c": 3, **{}}, {1: "x", 1.0: "y", True: "z"})
t = *xs, 3
print(t)
for item in *xs, *xs:
    print(item, end=" ")
print()


def fresh():
    return [1, 2], {1, 2, 3}, {1: 2}


first = fresh()
first[0].append(3)
first[1].add(4)
first[2][3] = 4
print(first, fresh())

# The order of a set depends on how its display fills it.
n = 8
print({8, 0}, {0, 8, 16}, {n, 0, 16}, {50, 2, 18, 34, 10}, {100, 33, 1, 65, 17, 9, 41, 73}, {-1, -2, 2 ** 10, 7, 15})
print([v for v in {50, 2, 18, 34, 10}], [v for v in {8, 0}], list({3, 11, 19, 27, 35, 43}))


class Mapping:
    def keys(self):
        return ["p", "q"]

    def __getitem__(self, key):
        return key * 2


print({**Mapping()}, dict(**Mapping()))
for bad in (lambda: [*1], lambda: (0, *None), lambda: {*1}, lambda: {**xs}, lambda: {[]: 1}, lambda: {xs}):
    try:
        bad()
    except TypeError as error:
        print(error)

long = {
    0: n, 1: n, 2: n, 3: n, 4: n, 5: n, 6: n, 7: n, 8: n, 9: n, 10: n, 11: n, 12: n, 13: n,
    14: n, 15: n, 16: n, 17: n, 18: n, 19: n, 20: n, 21: n, 22: n, 23: n, 24: n, 25: n, 26: n, 27: n,
    28: n, 29: n, 30: n, 31: n, 32: n, 33: n, 34: n, 35: n, 36: n, 37: n, 38: n, 39: n, 40: n, 41: n,
    42: n, 43: n, 44: n, 45: n, 46: n, 47: n, 48: n, 49: n, 50: n, 51: n, 52: n, 53: n, 54: n, 55: n,
    56: n, 57: n, 58: n, 59: n, 60: n, 61: n, 62: n, 63: n, 64: n, 65: n, 66: n, 67: n, 68: n, 69: n,
    0: -1,
}
print(len(long), long[0], list(long) == list(range(70)))
