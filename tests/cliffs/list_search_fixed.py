import sys

TURNS = int(sys.argv[1])


def hits(wanted, turns):
    count = 0
    for i in range(turns):
        if i % 3000 in wanted:
            count += 1
    return count


print(hits(set(range(0, 3000, 7)), TURNS))
