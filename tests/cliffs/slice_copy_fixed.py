import sys

TURNS = int(sys.argv[1])


def rises(values, turns):
    count = 0
    for i in range(turns):
        start = i % 100
        count += values[start] < values[start + 1]
    return count


print(rises([i * i % 31 for i in range(4000)], TURNS))
