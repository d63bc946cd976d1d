"""Deques, by example and against a list under random operations."""
from collections import deque

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


d = deque("abc")
d.append(1)
d.appendleft(0)
d.extend([2.5])
d.extendleft("xy")
print(d, len(d), d[0], d[-1], d.pop(), d.popleft(), "a" in d, 9 in d, d.count("a"), d.index("b"), list(reversed(d)), d.maxlen)
d.extend(d)
print(d, deque(), bool(deque()), deque([1]) + deque([2]), deque([1, 2]) * 2, 0 * d, deque([1, 2], 3) * 10**3)
bounded = deque(range(5), maxlen=3)
bounded.appendleft(9)
bounded += [7]
print(bounded, bounded.copy(), bounded.maxlen, deque("ab", 0), deque(maxlen=None), sum(bounded), sorted(bounded))
print(deque([1]) == deque([1.0]), deque([1]) == [1], deque([1]) < deque([1, 0]), deque([2]) >= deque([1, 5]), d != d)
loop = deque([1])
loop.append(loop)
print(loop)


def grow_while_iterating():
    for item in d:
        d.append(item)


attempt(
    lambda: deque().pop(), lambda: deque().popleft(), lambda: d[99], lambda: d[1:], lambda: d.index(99), lambda: d.remove(99),
    lambda: deque(1), lambda: deque([], -1), lambda: deque([], "a"), lambda: bounded.insert(0, 0), lambda: d + [1], lambda: d * 1.5,
    lambda: hash(d), lambda: d.pop(0), lambda: d.rotate("a"), grow_while_iterating,
)

state = 7
for make in (int, float, str, lambda n: n if n % 50 else None):
    d, model = deque(), []
    for turn in range(600):
        state = (state * 1103515245 + 12345) % 2**31
        choice, n, item = (state >> 8) % 12, (state >> 16) % 40 - 20, make(turn + 1)
        if choice < 2:
            d.append(item), model.append(item)
        elif choice < 4:
            d.appendleft(item), model.insert(0, item)
        elif choice == 4:
            d.insert(n, item), model.insert(n, item)
        elif choice == 5:
            d.reverse(), model.reverse()
        elif turn % 200 == 199:
            d.clear(), model.clear()
        elif not model:
            d.rotate(n)
        elif choice == 6:
            assert d.pop() == model.pop()
        elif choice == 7:
            assert d.popleft() == model.pop(0)
        elif choice == 8:
            del d[n % len(d)], model[n % len(model)]
        elif choice == 9:
            d[n % len(d)] = model[n % len(model)] = item
        else:
            d.rotate(n)
            model = model[-n % len(model):] + model[:-n % len(model)]
        assert list(d) == model
    print(d)
