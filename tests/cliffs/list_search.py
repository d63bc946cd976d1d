import sys

TURNS = int(sys.argv[1])


def hits(wanted, turns):
    count = 0
    for i in range(turns):
        if i % 3000 in wanted:  # cliff: runtime_call
            count += 1
    return count


print(hits(list(range(0, 3000, 7)), TURNS))
