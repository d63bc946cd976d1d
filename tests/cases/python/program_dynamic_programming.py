from functools import cache
from typing import NamedTuple


class Item(NamedTuple):
    name: str
    weight: int
    value: int = 1

    @property
    def density(self):
        return self.value / self.weight


ITEMS = [Item("map", 9, 150), Item("compass", 13, 35), Item("water", 53, 200), Item("cheese", 23, 30),
         Item("camera", 32, 30), Item("towel", 18, 12), Item("sock", 4), Item(value=80, name="torch", weight=22)]


@cache
def knapsack(i, room):
    if i == len(ITEMS):
        return 0, ()
    best = knapsack(i + 1, room)
    if ITEMS[i].weight <= room:
        value, chosen = knapsack(i + 1, room - ITEMS[i].weight)
        best = max(best, (value + ITEMS[i].value, (ITEMS[i],) + chosen))
    return best


def edit_distance(a, b):
    row = range(len(b) + 1)
    for i, x in enumerate(a, 1):
        last, row = row, [i]
        for j, y in enumerate(b):
            row.append(min(row[-1] + 1, last[j + 1] + 1, last[j] + (x != y)))
    return row[-1]


def lcs(a, b):
    table = [[""] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i in range(len(a)):
        for j in range(len(b)):
            table[i + 1][j + 1] = table[i][j] + a[i] if a[i] == b[j] else max(table[i][j + 1], table[i + 1][j], key=len)
    return table[-1][-1]


def coins(amount, values=(1, 5, 12, 19)):
    fewest = [0] + [float("inf")] * amount
    for v in values:
        for t in range(v, amount + 1):
            fewest[t] = min(fewest[t], fewest[t - v] + 1)
    return fewest[amount]


value, chosen = knapsack(0, 105)
print(value, [item.name for item in chosen], max(chosen, key=lambda it: it.density), chosen[-1]._asdict())
print(edit_distance("naïveté", "nativity"), repr(lcs("thisisatest", "testing123testing")), coins(16), coins(3, [2]))
