# One copy of the unswitched inner loop can never run, so range analysis finds its variables empty. It must still end.
def work(a, b, x):
    for i, c in enumerate(list(range(3, 12))):
        for j in range(3):
            if a > b:
                c += a
            else:
                x -= -x // 2.0
        if i % -1 == 1:
            b -= 1
    return c, j, x


for turn in range(10):
    print(work(1000003, 3, 2.0))
