# What compiled code assumes of wrappers, identity and access by name, and each way for that to stop being true.
from enum import Enum


class Row(list):
    pass


class Table(dict):
    def __missing__(self, key):
        return -1


class Index(int):
    pass


class Text(str):
    pass


def subscripts(n):
    row, table, total, one = Row([1, 2, 3]), Table({0: 5, 1: 6}), 0, Index(1)
    for i in range(n):
        row[i % 3] = i if i < n * 3 // 4 else 0.5
        row.append(i)
        table[i % 2] += 1
        total += row[-2] + row[one] + len(row) + row.pop() + table[i % 5] + len(table) + table.get(7, 1) + (4, 5)[one]
        if i == n // 4:
            one = Index(-1)
        elif i == n // 3:
            row.note = "another shape"
        elif i == n // 2:
            Row.__getitem__ = lambda self, index: 1000
            Row.__len__ = lambda self: 77
        elif i == n * 2 // 3:
            Table.__setitem__ = lambda self, key, value: None
    return total, row, table


def operators(n):
    step, word, total = Index(3), Text("a"), 0
    for i in range(n):
        other = i if i < n * 3 // 4 else i + 0.5
        total += step * other + (other - step) + (step < other) + (other == step) + step // step + (word == "ab"[i % 2])
        if i == n // 5:
            step = Index(2**62)
        elif i == n // 4:
            step = Index(2**70)
        elif i == n // 3:
            step = Index(5)
            Index.__rsub__ = lambda self, other: 1
        elif i == n // 2:
            Text.__eq__ = Index.__eq__ = lambda self, other: 10
    return total


class State(Enum):
    A, B, C = range(3)


class Anything:
    def __eq__(self, other):
        return True


def identity(n):
    states, target, total = list(State), State.A, 0
    for i in range(n):
        state = states[i % 3]
        total += (state == target) + 2 * (state != State.B) + 4 * (state in (State.B, State.C)) + 8 * (state == i)
        total += 16 * (State(i % 3) is State.C)
        if i == n // 4:
            target = Anything()
        elif i == n // 3:
            target, states[0] = None, Anything()
        elif i == n // 2:
            State.__eq__ = lambda self, other: False
    return total


class Inner:
    scale = 2

    def __init__(self):
        self.x = 1

    def twice(self):
        return self.x * self.scale


class Proxy:
    def __init__(self, inner):
        object.__setattr__(self, "inner", inner)

    def __getattr__(self, name):
        return getattr(self.inner, name)

    def __setattr__(self, name, value):
        setattr(self.inner, name, value)


class Watched:
    def __getattribute__(self, name):
        return super().__getattribute__(name) + 1

    def __setattr__(self, name, value):
        super().__setattr__(name, value * 2)


def by_name(n):
    proxy, total = Proxy(Inner()), 0
    for i in range(n):
        proxy.x = i if i < n * 3 // 4 else 1.5
        watched = Watched()
        watched.y = i
        watched.y += 1
        total += proxy.x + proxy.scale + proxy.twice() + watched.y + getattr(proxy.inner, "later", 3) + Proxy(watched).y
        if i == n // 4:
            Inner.later = 100
        elif i == n // 3:
            Inner.scale = 3
        elif i == n // 2:
            Inner.x = property(lambda self: 7, lambda self, value: None)
    return total


for test in subscripts, operators, identity, by_name:
    print(test(4000))
