# Compiled loops follow these iterators inline, and must end them as the interpreter does.
from array import array


def numbered(items):
    iterator, total = enumerate(items), 0
    for index, item in iterator:
        total += index + item
    items.append(5)
    for index, item in iterator:
        total += 1000
    return total


def zipped(short, long):
    first, second, total = zip(short, long), zip(long, short), 0
    for a, b in first:
        total += a * b
    for a, b in second:
        total += a * b
    short.append(5)
    return total + 1000 * (len(list(first)) + len(list(second)))


def only_the_shorter_ends(short, long):
    rest = iter(long)
    for _ in zip(rest, short):
        pass
    long.append(5)
    return sum(rest)


def keyed(table, members):
    keys, values, both = enumerate(table), enumerate(table.values()), zip(members, range(9))
    total = 0
    for _, key in keys:
        total += key
    for _, value in values:
        total += value
    for member, _ in both:
        total += member
    table[9] = 9
    members.add(9)
    return total + 1000 * len([*keys, *values, *both])


def handed_over(iterator):
    total = 0
    for index, (a, b) in iterator:
        total += index + a + b
    return total


def nested():
    items = [1, 2, 3]
    iterator = enumerate(zip(range(9), items))
    total = handed_over(iterator)
    items.append(4)
    return total + 1000 * handed_over(iterator)


for case in [
    lambda: numbered([1, 2, 3]),
    lambda: numbered([0.5]),
    lambda: numbered(bytearray(b"abc")),
    lambda: numbered(array("d", [1, 2])),
    lambda: zipped([1, 2], [3, 4, 5, 6, 7]),
    lambda: only_the_shorter_ends([1], [1, 2, 3]),
    lambda: keyed({1: 2, 3: 4}, {5, 6}),
    nested,
]:
    print({case() for _ in range(3000)})

# A loop that is compiled while it runs.
items = list(range(50000))
iterator, total = enumerate(items), 0
for index, item in iterator:
    total += index ^ item
items.append(1)
print(total, list(iterator))
