# Branches turned into selections or taken out of their loops, and bounds that are checked ahead.


def add_modulo(values, m):
    total = 0
    for value in values:
        # The side that is not taken would overflow.
        if total >= m - value:
            total -= m - value
        else:
            total += value
    return total


def count_and_halve(n):
    steps = odd = 0
    while n != 1:
        if n % 2:
            n = 3 * n + 1
            odd += 1
        else:
            n //= 2
        steps += 1
    return steps, odd


def apply_all(function, items, negates):
    out = []
    for _ in range(2):
        total = 0
        for i in range(len(items)):
            value = function(items[i])
            total += -value if negates else value
        out.append(total)
    return out


def window(items, first, stop, offset):
    seen = 0
    try:
        for i in range(first, stop):
            seen += items[i + offset]
            if seen > 1000:
                break
    except IndexError:
        return "outside", i, seen
    return seen


def backwards(items, first):
    seen = 0
    try:
        for i in range(first, -1, -1):
            seen = seen * 2 + items[i - 1]
    except IndexError:
        return "outside", i
    return seen


for m in 7, 1000, 2**62, 2**63 - 1, 11:
    print(add_modulo([m - 1, m - 2, 1, m // 2] * 9, m))
print([count_and_halve(n) for n in (27, 97, 871, 2**61 + 1, 2**62 + 1, 27)])
for function in abs, lambda x: x * x, lambda x: x + 1:
    for items in [1, -2, 3] * 4, [0.5, -1.5] * 4, []:
        print(apply_all(function, items, True), apply_all(function, items, False))
for first, stop, offset in [(0, 8, 0)] * 4 + [(0, 8, 1), (0, 9, 0), (2, 8, -3), (0, 8, -9), (5, 5, 99), (0, 8, 0)]:
    print(window(list(range(8)), first, stop, offset), window([600] * 3, first, stop, offset))
print([backwards([1, 0, 1, 1], first) for first in (3, 3, 3, 4, 5, 0, -1)])
