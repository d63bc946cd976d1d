"""Conway's Life twice: on an endless plane as a set of cells, and on a torus as a grid."""

import random

NEIGHBOURS = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if (dx, dy) != (0, 0)]


def step_plane(alive):
    counts = {}
    for x, y in alive:
        for dx, dy in NEIGHBOURS:
            cell = (x + dx, y + dy)
            counts[cell] = counts.get(cell, 0) + 1
    return {cell for cell, n in counts.items() if n == 3 or (n == 2 and cell in alive)}


def step_torus(grid):
    height, width = len(grid), len(grid[0])
    result = [[False] * width for _ in range(height)]
    for y in range(height):
        for x in range(width):
            n = sum(grid[(y + dy) % height][(x + dx) % width] for dx, dy in NEIGHBOURS)
            result[y][x] = n == 3 or (grid[y][x] and n == 2)
    return result


cells = {(1, 0), (2, 0), (0, 1), (1, 1), (1, 2)}
for generation in range(1, 801):
    cells = step_plane(cells)
    if generation % 200 == 0:
        print(f"R-pentomino, generation {generation}: {len(cells)} cells")

random.seed(1)
grid = [[random.random() < 0.3 for _ in range(64)] for _ in range(64)]
for _ in range(60):
    grid = step_torus(grid)
print("torus:", sum(map(sum, grid)), "cells")
