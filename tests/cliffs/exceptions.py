import sys

TURNS = int(sys.argv[1])


def total(prices, turns):
    result = 0
    for i in range(turns):
        try:
            result += prices[i % 16]  # cliff: exceptions
        except KeyError:
            result += 1
    return result


print(total({key: key * key for key in range(12)}, TURNS))
