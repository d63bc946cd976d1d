def grade(n):
    if n > 90:
        label = "a"
    elif n > 80:
        return "b"
    elif n > 70:
        if n > 75: label = "c+"
        elif n > 72: label = "c"
        else: label = "c-"
    elif n > 60:
        label = "d"
    else:
        label = "f"
    return label


print([grade(n) for n in (95, 85, 77, 73, 71, 65, 5)])

for limit in (0, 2, 9):
    for i in range(limit):
        if i == 1:
            continue
        if i == 4:
            break
        print(i, end=" ")
    else:
        print("finished", end=" ")
    print(limit)

n = 0
while n < 3:
    n += 1
    if n == 2:
        continue
else:
    print("else", n)
while True:
    n += 1
    if n > 5:
        break
else:
    print("never")
while 0:
    pass
else:
    print("at once", n)

# In an else block, break and continue belong to the outer loop.
for i in range(4):
    for j in range(2):
        if i == 0:
            break
    else:
        if i == 1:
            continue
        break
    print("after inner", i)
print(i, j)

for i in range(3):
    i *= 10
print(i)
for (a, b), *rest in [((1, 2), 3, 4), ("xy",)]:
    print(a, b, rest)
for a, in [[1], [2]]:
    print(a)

items = [3, 2, 1, 0, 9]
while (item := items.pop(0)) > 0:
    print(item, end=" ")
print(items)

assert items, print("never")
for check in (lambda: 0, lambda: 1):
    try:
        assert check()
        assert not check(), ("a", 1)
    except AssertionError as error:
        print(error.args)
