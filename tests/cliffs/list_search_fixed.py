import sys

TURNS = int(sys.argv[1])


def hits(wanted, turns):
    count = 0
    for i in range(turns):
        if i % 10000 in wanted:
            count += 1
    return count


print(hits(set(range(0, 10000, 7)), TURNS))
