import sys

TURNS = int(sys.argv[1])


def up(x):
    return x + 3


def down(x):
    return x - 1


x = 0
for i in range(TURNS):
    step = up if i * i % 7 < 2 else down
    x = step(x)  # cliff: rebound
print(x)
