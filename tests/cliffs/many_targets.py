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
    for i in range(turns):
        for rule in RULES:
            total += rule(i)  # cliff: many_targets
    return total


print(score(TURNS // 8))
