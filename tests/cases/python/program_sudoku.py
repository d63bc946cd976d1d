puzzle = """
534.7.912 6.2195.48 198.4.56.
85976.4.3 4.68.3791 7.392.856
.615.728. 2.7419.35 34..8.179
""".split()
grid = [[int(c) if c.isdigit() else 0 for c in row] for row in puzzle]
DIGITS = frozenset(range(1, 10))


def candidates(r, c):
    br, bc = r - r % 3, c - c % 3
    return DIGITS - set(grid[r]) - {row[c] for row in grid} - {x for row in grid[br:br + 3] for x in row[bc:bc + 3]}


def solve():
    global calls
    calls += 1
    empty = [(r, c) for r in range(9) for c in range(9) if not grid[r][c]]
    if not empty:
        return True
    r, c = min(empty, key=lambda rc: len(candidates(*rc)))
    for grid[r][c] in candidates(r, c):
        if solve():
            return True
    grid[r][c] = 0
    return False


calls = 0
assert solve(), "no solution"
for i, row in enumerate(grid):
    if i and i % 3 == 0:
        print("-+-".join(["-" * 5] * 3))
    print("{} {} {} | {} {} {} | {} {} {}".format(*row))
print("calls:", calls)
