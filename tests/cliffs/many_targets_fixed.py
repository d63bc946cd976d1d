import sys

TURNS = int(sys.argv[1])


RULES = [
    lambda x: x + 1,
    lambda x: x * 2,
    lambda x: x - 3,
    lambda x: x ^ 4,
    lambda x: x & 5,
    lambda x: x | 6,
    lambda x: x >> 1,
    lambda x: x % 9,
]


def score(turns):
    total = 0
    a, b, c, d, e, f, g, h = RULES
    for i in range(turns):
        total += a(i) + b(i) + c(i) + d(i) + e(i) + f(i) + g(i) + h(i)
    return total


print(score(TURNS // 8))
