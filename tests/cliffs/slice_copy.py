import sys

TURNS = int(sys.argv[1])


def rises(values, turns):
    count = 0
    for i in range(turns):
        rest = values[i % 100 :]  # cliff: runtime_call
        count += rest[0] < rest[1]
    return count


print(rises([i * i % 31 for i in range(4000)], TURNS))
