"""The methods, views and operators of dicts."""

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Mapping:
    def keys(self):
        return ["p", "q"]

    def __getitem__(self, key):
        return key * 2


d = dict([(1, "a"), [2, "b"], "xy"], z=26)
print(d, dict(d, z=0), dict(Mapping()), dict({}, a=1), dict(zip("ab", range(2))), dict.fromkeys("ab"), d.fromkeys([1], 0))
print(d.get(1), d.get(9), d.get(9, 0), d.setdefault(1, 0), d.setdefault(9), d.pop(9), d.pop(9, "none"), d.popitem(), d)
d.update({1: "A"}, w=1)
d.update([(5, 6)])
d.update()
d |= [(7, 8)]
print(d, d | {1: 0}, {1: 0} | d, d.copy() == d, list(reversed(d)), list(reversed(d.values())), list(reversed(d.items())))

e = {1: 2, 3: 4}
keys, values, items = e.keys(), e.values(), e.items()
e[5] = [6]
print(keys, values, items, len(keys), 3 in keys, [6] in values, (1, 2) in items, (1, 3) in items, 1 in items, bool({}.keys()))
del e[5]
print(keys & [1], keys | {9}, keys - {1}, keys ^ {1, 2}, [1, 7] - keys, {1, 8} & keys, items & {(1, 2)}, items - {(1, 2)})
print(keys == {1, 3}, {1, 3} == keys, keys == [1, 3], keys < {1, 2, 3}, keys >= {1}, items == e.copy().items(), values == e.values())
print(keys.isdisjoint([2]), items.isdisjoint([(1, 2)]), [type(iter(view)).__name__ for view in (keys, values, items)])
e[0] = values
print(e)


def shrink_while_iterating(walk):
    table = dict.fromkeys(range(3))
    for key in walk(table):
        del table[key]


attempt(
    lambda: {}.pop("k"), lambda: {}.popitem(), lambda: {1: 2}.get([]), lambda: {}.get(), lambda: {}.get(1, 2, 3),
    lambda: {}.get(1, default=2), lambda: dict(1), lambda: dict([1]), lambda: dict([(1, 2), (1, 2, 3)]), lambda: dict(["a"]),
    lambda: dict({}, {}), lambda: {}.update({}, {}), lambda: {} | [], lambda: keys[0], lambda: hash(keys), lambda: keys & 1,
    lambda: {}.keys(1), lambda: dict.fromkeys(), lambda: shrink_while_iterating(iter), lambda: shrink_while_iterating(reversed),
)
