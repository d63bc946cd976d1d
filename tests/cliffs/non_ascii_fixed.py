import sys

TURNS = int(sys.argv[1])


def doubles(text, rounds):
    count = 0
    for _ in range(rounds):
        for i in range(1, len(text)):
            if text[i] == text[i - 1]:
                count += 1
    return count


print(doubles(list("größer, schöner, heißer Kaffee. " * 30), TURNS // 1000))
