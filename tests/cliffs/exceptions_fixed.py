import sys

TURNS = int(sys.argv[1])


def total(prices, turns):
    result = 0
    for i in range(turns):
        if i % 16 in prices:
            result += prices[i % 16]
        else:
            result += 1
    return result


print(total({key: key * key for key in range(12)}, TURNS))
