# `map` and `filter` inside a consuming built-in run as loops. They must still behave as the iterators do.
import operator
from operator import mul


def show(label, compute):
    try:
        print(label, compute())
    except Exception as error:
        print(label, type(error).__name__, error)


def dot(a, b):
    return sum(map(mul, a, b))


def combine(op, a, b):
    return list(map(op, a, b))


def digits(n):
    return tuple(map(int, str(n))), "-".join(map(str, sorted(filter(lambda d: d % 2, map(int, str(n))), reverse=True)))


def heads(iterators):
    return list(map(next, iterators))


total = 0
for i in range(6000):
    total += dot([i, 2, 3], [4, 5, i]) + len(digits(i)[1]) + len(heads([iter([1]), iter([i] * (i % 2)), iter([3])]))
    total += combine(operator.add, [i, 1], [2, 3])[0]
print(total, digits(90817))
print(dot([2**62, 3], [4, 5]), dot([0.5, 2], [3, 0.25]), dot([True], [True]), dot([1, 2, 3], [1]), dot([], []))
show("mixed", lambda: dot(["a"], [2]))

for op in (operator.truediv, operator.floordiv, operator.mod, operator.pow, operator.lshift, operator.and_, operator.sub):
    apply = lambda a, b: op(a, b)
    for i in range(3000):
        combine(op, [i, 7], [3, 2])
    for a, b in [(7, -2), (-7, 2), (1, 0), (2**53 + 1, 1), (-(2**63), -1), (3, 70), (-0.0, 0.0), (-8.0, 0.5), (True, True)]:
        show(op.__name__, lambda: combine(op, [a], [b]))


def numbers(words):
    return [int(word) for word in words]


for i in range(9000):
    numbers([str(i), "07"])
for word in ["-12", "+5", "", "-", " 4 ", "1_0", "٣", "9223372036854775808", "1.0", "0" * 5000]:
    show(repr(word[:20]), lambda: numbers([word]))

left, right = iter(range(5)), iter(range(2))
print(list(map(max, left, right)), list(left))
rest = iter([0, 0, 3, 4, 5])
print(any(map(bool, rest)), list(rest), all(map(abs, [-1, 2])))
print(list(filter(None, [0, 1, "", "a"])), set(map(abs, [-1, 1, 9])), min(map(len, ["ab", "c"])), max(map(len, []), default=7))
print(sum(map(lambda a, b, c: a * b - c, [1, 2], (3, 4), range(9)), 0.5), sum(map(list, ["ab", "c"]), []))
show("empty", lambda: min(filter(callable, [1])))
show("not iterable", lambda: list(map(abs, 5)))
show("second not iterable", lambda: list(map(mul, [1], 5)))
show("not callable", lambda: list(map(None, [1])))
show("never called", lambda: list(map(None, [])))
show("raises", lambda: sum(map(lambda x: 1 // x, [1, 0])))
show("not text", lambda: ",".join(map(abs, [1])))


def stop_at_two(x):
    if x == 2:
        raise StopIteration
    return True


print(list(filter(stop_at_two, range(5))), sum(map(stop_at_two, range(5))))

first, *middle, last = (1, 2.5, "x", None)
*none, only = [4]
row = [1, 2, 3]
(*copy,) = row
copy.append(4)
print(first, middle, last, none, only, row, copy)
for short in ((1,), [1]):
    try:
        a, *b, c = short
    except ValueError as error:
        print(error)
