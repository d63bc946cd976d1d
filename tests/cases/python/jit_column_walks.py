# A nest of loops checks a table's rows before it starts. Each table here breaks that check after the code is hot.
def column_sums(rows, start, stop, width):
    sums = [0.0] * width
    for j in range(width):
        total = 0.0
        for k in range(start, stop):
            total += rows[k][j]
        sums[j] = total
    return sums


def replacing(rows, spare, width):
    total = 0.0
    for j in range(width):
        for k in range(len(rows)):
            total += rows[k][j]
        rows[j] = spare
    return total


def shrinking(rows, victim, width):
    total = 0.0
    for j in range(width):
        for k in range(len(rows)):
            total += rows[k][j]
        victim.pop()
    return total


def table():
    return [[k + j / 8 for j in range(12)] for k in range(12)]


def show(function, *arguments):
    try:
        print(function(*arguments))
    except (IndexError, TypeError) as error:
        print(repr(error))


def warmed(function, arguments):
    for _ in range(400):
        function(*arguments())
    return function


def with_row(index, row):
    rows = table()
    rows[index] = row
    return rows


warmed(column_sums, lambda: (table(), 0, 12, 12))
show(column_sums, table(), 5, 5, 3)
show(column_sums, with_row(11, [1.0]), 0, 11, 3)
show(column_sums, with_row(11, [1.0, 2.0]), 0, 12, 3)
show(column_sums, with_row(0, [1, 2, 3]), 0, 12, 3)
show(column_sums, with_row(6, None), 0, 12, 3)
show(column_sums, table(), 0, 13, 3)
show(column_sums, table(), -2, 3, 3)

warmed(replacing, lambda: (table(), [0.5] * 12, 12))
show(replacing, table(), [0.5, 1.5], 4)
show(replacing, table(), [1, 2, 3, 4], 4)

warmed(shrinking, lambda: (table(), [0.5] * 12, 12))
rows = table()
show(shrinking, rows, rows[7], 12)
