# The last index of this loop wraps round to a valid one, which must not excuse those between from their checks.
def fill(row, first, stop, offset):
    k = first
    while k > stop:
        row[k + offset] = 7
        k -= 1


def total(row, first, stop, offset):
    result, k = 0, first
    while k > stop:
        result ^= row[k + offset]
        k -= 1
    return result


row = list(range(20))
for _ in range(20000):
    fill(row, 9, 3, 2)
    total(row, 9, 3, 2)
for walk in (total, fill):
    try:
        walk(row, 2**63 - 1, -(2**63), -(2**63) + 6)
    except IndexError as error:
        print(error)
print(row)
