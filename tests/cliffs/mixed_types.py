import sys

TURNS = int(sys.argv[1])


def energy(turns):
    total = 0.0
    for i in range(turns):
        force = 0 if i * i % 7 < 2 else i * 0.25
        total += force * force  # cliff: mixed_types
    return total


print(energy(TURNS))
