# The types in one loop keep changing, each time after it has settled. Size: turns.
import sys

STEPS = [1, 0.5, True, 2**70, 1j, -3, 1e300, 2**40]


def combine(a, b):
    return a + b * 2 - a


turns = int(sys.argv[1])
for stage in range(16):
    step, value = STEPS[stage % 8], STEPS[stage * 3 % 7]
    for i in range(turns // 16):
        value = combine(value, step)
    print(value)
