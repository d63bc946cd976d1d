import sys

TURNS = int(sys.argv[1])


def hits(wanted, turns):
    count = 0
    for i in range(turns):
        if i % 10000 in wanted:  # cliff: runtime_call
            count += 1
    return count


print(hits(list(range(0, 10000, 7)), TURNS))
