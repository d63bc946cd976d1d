"""A set of numbers, or of tuples of them, iterates in CPython's order after any sequence of operations."""

state = 12345


def below(limit):
    global state
    state = (state * 1103515245 + 12345) % 2**31
    return (state >> 8) % limit


def key(style):
    n = below(120)
    return (n, n * 64, -n * 1024 - 1, n / 4, (n % 11, n // 11), n << 59, frozenset([n % 5, n // 5]))[style]


def operand(style, sets):
    items = [key(style) for _ in range(below((3, 12, 90)[below(3)]))]
    return (items, set(items), frozenset(items), dict.fromkeys(items), dict.fromkeys(items).keys(), sets[below(3)])[below(6)]


def step(style, sets):
    target = below(3)
    s, choice = sets[target], below(18)
    if choice < 3:
        for _ in range(below(25)):
            s.add(key(style))
    elif choice < 5:
        for _ in range(below(40)):
            s.discard(key(style))
    elif choice == 5:
        return [s.pop() for _ in range(min(len(s), below(6)))]
    elif choice < 10:
        change = (s.update, s.difference_update, s.symmetric_difference_update, s.intersection_update)[choice - 6]
        change(operand(style, sets))
    elif choice < 14:
        make = (s.union, s.difference, s.symmetric_difference, s.intersection)[choice - 10]
        sets[below(3)] = make(operand(style, sets))
    elif choice == 14:
        sets[below(3)] = s.copy()
    elif choice == 15:
        sets[target] = set(operand(style, sets))
    else:
        view, other = dict.fromkeys(s).keys(), operand(style, sets)
        return [*(view & other), *(view | other), *(view - other), *(view ^ other)]
    return []


for style in range(7):
    sets, digest = [set(), set(), set()], 0
    for turn in range(60):
        digest = hash((digest, tuple(step(style, sets)), *map(tuple, sets)))
    print(style, digest, hash(frozenset(sets[0])))

print({8, 0, 16}, {100, 20, 3, 44, 5, 600, 7}, {1.5, -1, -2, (1, 2)}, [n for n in {33, 1, 17, 9, 25}])
print({n * n for n in range(20)}, {*range(30, 0, -3), 64}, set(range(0, 200, 16)))
print(hash(tuple(set(range(0, 7 * 90000, 7)))))
