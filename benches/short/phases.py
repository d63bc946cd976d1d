# Many functions, each hot for a moment and then never used again. Size: turns in all.
import math
import sys


def squares(n):
    return sum(i * i for i in range(n))


def waves(n):
    return round(sum([math.sin(i) * math.cos(i) for i in range(n)]), 6)


def pairs(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, (a + b) % 1009
    return a


def stack(n):
    items = []
    for i in range(n):
        if items and items[-1] % 3 == i % 5:
            items.pop()
        else:
            items.append(i)
    return len(items)


def table(n):
    seen = {}
    for i in range(n):
        seen[i * i % 101] = i
    return len(seen)


def depth(n):
    return 1 if n < 2 else depth(n // 2) + depth(n - n // 2)


for phase in squares, waves, pairs, stack, table, depth:
    print(phase(int(sys.argv[1]) // 6))
