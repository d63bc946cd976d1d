import sys

TURNS = int(sys.argv[1])


def simulate(turns):
    level = 0
    for i in range(turns):
        if i == turns // 2:
            level = level * 0.5  # cliff: type_change
        level = level + 3 if level < 1000 else level - 999
    return level


print(float(simulate(TURNS)))
