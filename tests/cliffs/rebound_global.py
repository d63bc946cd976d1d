import sys

TURNS = int(sys.argv[1])
POWER = 2
if TURNS > 1000:
    POWER = 3


def moment(turns):
    total = 0
    for i in range(turns):
        total += (i & 255) ** POWER  # cliff: rebound
    return total


print(moment(TURNS))
