import sys

TURNS = int(sys.argv[1])


class Part:
    def __init__(self, options, mass):
        if options & 1:
            self.colour = 1
        if options & 2:
            self.label = 2
        if options & 4:
            self.owner = 3
        self.mass = mass


def weigh(parts, rounds):
    total = 0
    for _ in range(rounds):
        for part in parts:
            total += part.mass  # cliff: many_shapes
    return total


print(weigh([Part(i % 8, i) for i in range(100)], TURNS // 100))
