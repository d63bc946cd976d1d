import copy
from array import array, typecodes


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


for code in "bBhHiIlLqQfd":
    a = array(code, [1, 2, 3])
    a.append(True), a.extend(range(2)), a.insert(1, 9), a.remove(2), a.fromlist([7]), a.reverse()
    print(a, a.typecode, a.itemsize, a.pop(), a.count(1), a.index(3), a.tolist(), array(code, a.tobytes()) == a, array(code))
    show(*[lambda n=n: array(code, [n]) for n in [-1, 200, -200, 70000, -(2**40), 2**40, 2**70, 0.1, "a"]])
a = array("i", [0]) * 4
a[0], a[1:3] = -5, array("i", [7])
a += array("i", [1])
print(a, a[::-1], a + a, len(a), sum(a), max(a), 7 in a, list(reversed(a)), a == array("d", a), a < a + a, typecodes)
b = copy.copy(a)
b.byteswap(), b.frombytes(b"\xff\xff\xff\xff")
print(a, b, copy.deepcopy(a), bytes(a), array("d", bytes(16)), a.buffer_info()[1], isinstance(a, array), type(a))
show(
    lambda: array("z"), lambda: array(1), lambda: array("i", "a"), lambda: array("i", 5), lambda: array("i", b"abc"),
    lambda: a.extend(array("d")), lambda: a.fromlist((1,)), lambda: a.fromlist([1, "a"]), lambda: a.index(99),
    lambda: a.remove(99), lambda: a.pop(99), lambda: array("i").pop(), lambda: a[9], lambda: a.__setitem__(0, 1.5), lambda: a,
)
