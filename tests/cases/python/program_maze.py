import random
from collections import deque

random.seed("labyrinth")
W, H = 14, 6
DIRS = {1: "→", -1: "←", 1j: "↓", -1j: "↑"}
cells = {complex(x, y): "#" for y in range(2 * H + 1) for x in range(2 * W + 1)}


def carve(at):
    cells[at] = " "
    moves = list(DIRS)
    random.shuffle(moves)
    for d in moves:
        if cells.get(at + 2 * d) == "#":
            cells[at + d] = " "
            carve(at + 2 * d)


start, goal = 1 + 1j, complex(2 * W - 1, 2 * H - 1)
carve(start)
todo, seen = deque([(start, ())]), {start}
while todo:
    at, path = todo.popleft()
    if at == goal:
        break
    fresh = [d for d in DIRS if cells[at + d] != "#" and at + d not in seen]
    seen |= {at + d for d in fresh}
    todo.extend((at + d, path + ((at, d),)) for d in fresh)
cells.update((at, DIRS[d]) for at, d in path)
for at, ch in cells.items():
    print(ch, end="\n" if at.real == 2 * W else "")
print(len(path), "steps to", goal, "after", len(seen), "cells;", round(abs(goal - start), 2), "as the crow flies")
