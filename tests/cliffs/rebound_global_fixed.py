import sys

TURNS = int(sys.argv[1])
POWER = 3 if TURNS > 1000 else 2


def moment(turns):
    total = 0
    for i in range(turns):
        total += (i & 255) ** POWER
    return total


print(moment(TURNS))
