# The list is never made in compiled code, but its items must survive collections while the loop walks over them.
def churn(row):
    return sum(len(str(item) * 40) for item in sorted(row, key=str))


def total(rows):
    result = 0
    for row in rows:
        result += churn(row)
    return result


print([total([[i, "x"], [str(i)] * 3, [i + 0.5]]) for i in range(300)][::60])
