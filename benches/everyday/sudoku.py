"""Makes Sudoku puzzles with a single solution by removing clues from full grids."""

import random


def allowed(grid, row, column, digit):
    if digit in grid[row]:
        return False
    if any(grid[r][column] == digit for r in range(9)):
        return False
    top, left = row - row % 3, column - column % 3
    for r in range(top, top + 3):
        for c in range(left, left + 3):
            if grid[r][c] == digit:
                return False
    return True


def first_empty(grid):
    for r, row in enumerate(grid):
        for c, digit in enumerate(row):
            if digit == 0:
                return r, c
    return None


def fill(grid):
    cell = first_empty(grid)
    if cell is None:
        return True
    row, column = cell
    digits = list(range(1, 10))
    random.shuffle(digits)
    for digit in digits:
        if allowed(grid, row, column, digit):
            grid[row][column] = digit
            if fill(grid):
                return True
            grid[row][column] = 0
    return False


def count_solutions(grid, limit=2):
    cell = first_empty(grid)
    if cell is None:
        return 1
    row, column = cell
    count = 0
    for digit in range(1, 10):
        if count < limit and allowed(grid, row, column, digit):
            grid[row][column] = digit
            count += count_solutions(grid, limit - count)
            grid[row][column] = 0
    return count


def make_puzzle(attempts):
    grid = [[0] * 9 for _ in range(9)]
    fill(grid)
    for index in random.sample(range(81), attempts):
        row, column = divmod(index, 9)
        clue, grid[row][column] = grid[row][column], 0
        if count_solutions(grid) != 1:
            grid[row][column] = clue
    return grid


if __name__ == "__main__":
    random.seed(5)
    for _ in range(4):
        print("".join(str(digit) if digit else "." for row in make_puzzle(52) for digit in row))
