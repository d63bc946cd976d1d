# Loops that are compiled for one layout, and then meet another.
import numpy as np


def attempt(f, *args):
    try:
        return f(*args)
    except (IndexError, ValueError, OverflowError, TypeError) as error:
        return f"{type(error).__name__}: {error}"


def weigh(a, n):
    s = 0
    for i in range(n):
        for j in range(a.shape[1]):
            s += a[i, j] * (j + 1) - a[i][j - 1]
    return s


grid = np.arange(24.0).reshape(4, 6)
for a in [grid] * 4 + [grid.T, grid[::-1, ::2], grid.astype(np.int32), grid.astype(np.float32), grid[:2], grid[:, :0]]:
    print(repr(attempt(weigh, a, 4)))


def shift(to, source):
    for i in range(len(to)):
        to[i] = source[i] * 2 + 1


for dtype in [np.float64, np.int64]:
    for lead in [20, 20, 20, 0, 1, 2, 3, 4, -1, -3]:
        whole = np.arange(44).astype(dtype)
        shift(whole[4 + lead:][:16], whole[4:])
        print(lead, whole.sum())
frozen = np.zeros(12)
frozen.flags.writeable = False
print(attempt(shift, frozen, np.ones(12)))
short = np.zeros(12)
print(attempt(shift, short, np.ones(9)), short)


def through_both(floats, words):
    before = floats[1]
    words[1] += 1 << 52
    return before, floats[1], words[1]


floats = np.ones(3)
for _ in range(5):
    print(through_both(floats, floats.view(np.int64)))


def reshape_midway(a):
    s = 0.0
    for i in range(12):
        row = a[1]
        if i == 9:
            a.shape = (6, 2)
        s += a[1, 1] + row[len(row) - 1] + a.shape[0]
    return s, row, row.base is a.base


for _ in range(3):
    print(reshape_midway(np.arange(12.0).reshape(3, 4)))


def keep_rows(a, stop):
    kept = []
    for i, row in enumerate(a):
        same = row
        row[0] += 1
        if i == stop:
            kept += [row, same]
    return kept


for stop in [9, 9, 9, 9, 2]:
    table = np.zeros((4, 2), np.int16)
    kept = keep_rows(table, stop)
kept[0][1] = 7
print(kept[0] is kept[1], kept[0].base is table, table.tolist())


def fill(a, values):
    for i, value in enumerate(values):
        a[i] = value
    return a


for last in [4, 4, 4, 4, 4.9, np.int64(-3), np.int64(300), 300, float("nan"), 1j]:
    print(attempt(fill, np.zeros(4, np.int8), [1, 2, 3, last]))


def deep(a):
    s = 0
    for i in range(a.shape[4]):
        a[1, 0, -1, 1, i] += a[0][0][1][0][i]
        s += a[1, 0, 1, 1, i] + a.size + a.ndim + len(a)
    return s


cube = np.arange(24).reshape(2, 1, 2, 2, 3)
print([int(deep(cube)) for _ in range(5)])


def chase(items, links):
    at, seen = np.uint8(0), []
    for _ in range(8):
        at = links[at]
        seen.append(items[at])
    for weight, value in zip(reversed(links), links):
        seen.append(int(weight) * int(value))
    return seen


for links in [[1, 2, 0]] * 4 + [[-1, 0, 1], [1, 5, 0]]:
    print(attempt(chase, ["a", "b", "c"], np.array(links, np.int16)))


class Plate:
    def __init__(self):
        self.heat = np.linspace(0.0, 1.0, 9)

    def relax(self):
        for i in range(1, self.heat.size - 1):
            self.heat[i] = (self.heat[i - 1] + self.heat[i + 1] + i) / 2


plate, total, best = Plate(), 0, 0.0
for turn in range(8):
    plate.relax()
    if turn == 5:
        plate.heat = plate.heat[::-1].astype(np.float32)
    for k in range(9):
        total += plate.heat[k]
        best = max(best, plate.heat[k] - 5)
print(repr(total), repr(best))


def rounded(a):
    return [(round(a[i], 1), round(a[i])) for i in range(len(a))]


print(rounded(np.arange(1, 6) * 0.35), rounded(np.arange(5) * 15))


def outlive(turns):
    s = 0.0
    for turn in range(turns):
        row = np.full((3, 20), turn)[1]
        litter = [np.ones(20) * k for k in range(5)]
        for j in range(20):
            s += row[j] + litter[1].T[j]
    return s


print(outlive(9), outlive(9))


def add_one(to, source):
    for i in range(len(to)):
        to[i] = source[i] + 1


for lead in [96, 96, 96, 1, 9, 31, 33]:
    raw = (np.arange(200) % 5).astype(np.uint8)
    add_one(raw[lead:lead + 96].view(np.int64), raw[:96].view(np.int64))
    print(lead, raw.astype(int) @ np.arange(200))
