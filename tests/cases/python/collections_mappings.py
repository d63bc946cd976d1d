"""defaultdict, OrderedDict, Counter and ChainMap."""
from collections import ChainMap, Counter, OrderedDict, defaultdict

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


groups = defaultdict(list, {0: [0]}, z=[])
for n in range(5):
    groups[n % 2].append(n)
print(groups, groups.get(9), 9 in groups, groups.default_factory, groups.copy(), dict(groups), isinstance(groups, dict))
print(groups | {1: 1}, {7: 7} | groups, groups == dict(groups), defaultdict(), type(groups), defaultdict(int).fromkeys("a"))
tree = defaultdict(lambda: defaultdict(int))
tree[1][2] += 3
print(tree[1])
tree.default_factory = None
attempt(lambda: tree[5], lambda: defaultdict(1), lambda: defaultdict()["k"], lambda: groups.pop(9), lambda: hash(groups))

o = OrderedDict([("a", 1), ("b", 2)], c=3)
o.move_to_end("a")
print(o, o.keys(), o.values(), o.items(), list(reversed(o)), OrderedDict(), OrderedDict.fromkeys("ab", 0), o.copy(), o | {1: 2})
o.move_to_end("c", last=False)
print(o == OrderedDict(a=1, b=2, c=3), o != OrderedDict(c=3, b=2, a=1), o == dict(a=1, b=2, c=3), dict(a=1, b=2, c=3) == o)
print(o.popitem(), o.popitem(last=False), o, f"{o}")
print(o.setdefault("q", default=3), o.pop("z", default=4), o.pop(key="q"), OrderedDict.fromkeys("a", value=1), {1: 2} | o)
attempt(lambda: o.move_to_end("z"), lambda: OrderedDict().popitem(), lambda: o["z"])
o, order = OrderedDict.fromkeys(range(9)), list(range(9))
for turn in range(400):
    key, last = turn * turn % 23, turn % 7 < 2
    if key in o:
        order.remove(key)
    o[key] = turn
    o.move_to_end(key, last)
    order.insert(len(order) if last else 0, key)
    if turn % 5 == 0:
        assert o.popitem(turn % 2)[0] == order.pop(-(turn % 2))
    assert list(o) == order and all(key in o for key in order)
print(o)

c = Counter("abracadabra")
print(c, c["z"], "z" in c, c.most_common(2), c.most_common(), c.most_common(0), c.total(), "".join(c.elements()), type(c))
c.update("aaz", b=2)
c.update({"r": 5})
c.subtract("ccq")
c.subtract({"d": 1})
del c["nothing"], c["z"]
print(c, +c, -c, c.copy(), Counter(), Counter(a=1.5), Counter({1: "x", 2: 0}), Counter(None), sorted(c.items()), dict(c))
x, y = Counter(a=3, b=1, d=-2), Counter(b=2, a=1, c=4, e=-1)
print(x + y, x - y, x | y, x & y, x | {"a": 0}, sum([x, y], Counter()))
print(Counter(a=1) == Counter(a=1, b=0), Counter(a=1) == {"a": 1}, Counter("a") < Counter("ab"), x <= y, x >= x, x > x, x != y)
alias = x
x += y
x -= Counter("a")
x |= Counter(z=1)
x &= Counter(a=2, z=5, c=9)
print(alias)
attempt(lambda: x + {}, lambda: Counter(1), lambda: Counter([[]]), lambda: Counter.fromkeys("a"), lambda: x < {})

chain = ChainMap({"a": 1}, {"b": 3, "a": 2})
child = chain.new_child()
child["b"] = 4
print(child, child["a"], child["b"], len(child), list(child), dict(child), child.parents, child.get("z"), "a" in child)
print(chain == {"a": 1, "b": 3}, chain | {"c": 5}, list(chain.items()), chain.pop("a"), chain["a"], bool(ChainMap()))
attempt(lambda: chain["z"], lambda: chain.pop("b"), chain.popitem)
