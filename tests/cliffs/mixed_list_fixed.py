import sys

TURNS = int(sys.argv[1])


def total(weights, rounds):
    result = 0.0
    for _ in range(rounds):
        for i in range(len(weights)):
            result += weights[i] * weights[i]
    return result


weights = [0.0 if i * i % 7 < 2 else i / 8 for i in range(1000)]
print(total(weights, TURNS // 1000))
