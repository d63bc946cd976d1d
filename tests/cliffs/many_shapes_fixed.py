import sys

TURNS = int(sys.argv[1])


class Part:
    def __init__(self, options, mass):
        self.colour = 1 if options & 1 else 0
        self.label = 2 if options & 2 else 0
        self.owner = 3 if options & 4 else 0
        self.mass = mass


def weigh(parts, rounds):
    total = 0
    for _ in range(rounds):
        for part in parts:
            total += part.mass
    return total


print(weigh([Part(i % 8, i) for i in range(100)], TURNS // 100))
