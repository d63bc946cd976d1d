"""Counts the ways to place n queens, in three styles of backtracking."""


def with_sets(n):
    columns, rising, falling = set(), set(), set()
    count = 0

    def place(row):
        nonlocal count
        if row == n:
            count += 1
            return
        for column in range(n):
            if column in columns or row + column in rising or row - column in falling:
                continue
            columns.add(column)
            rising.add(row + column)
            falling.add(row - column)
            place(row + 1)
            columns.remove(column)
            rising.remove(row + column)
            falling.remove(row - column)

    place(0)
    return count


def solutions(n, placed=()):
    row = len(placed)
    if row == n:
        yield placed
        return
    for column in range(n):
        if all(c != column and abs(c - column) != row - r for r, c in enumerate(placed)):
            yield from solutions(n, placed + (column,))


def with_bits(full, columns=0, left=0, right=0):
    if columns == full:
        return 1
    total = 0
    free = full & ~(columns | left | right)
    while free:
        bit = free & -free
        free ^= bit
        total += with_bits(full, columns | bit, (left | bit) << 1, (right | bit) >> 1)
    return total


if __name__ == "__main__":
    print("10 queens:", with_sets(10))
    found = list(solutions(9))
    print("9 queens:", len(found), "starting with", found[0])
    print("12 queens:", with_bits((1 << 12) - 1))
