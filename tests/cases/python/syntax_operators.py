def note(v):
    print(v, end=" ")
    return v


a, b, c = 7, 2, 3
print(a + b * c, a - b - c, a / b / c, a // b * c, a % c ** b, -a ** b, b ** c ** b, b ** -b, -a // b)
print(a << b + 1, a >> 1 << 1, a & c | b, a | c & b, a ^ c | b, a ^ c & b, ~a + 1, a & c == c)
print(not a == b, not a in [1], not not a, a or b and 0, 0 and a or b, not a or b, not (a and 0))
print(1 if a else 2 if b else 3, 1 if not a else 2 if not b else 3, (lambda: 1 if 0 else 2)())
print(b < c < a, b < c > a, a == a != b, b < c == True, a is a is not b, b in [b] in [[b]], a not in [b] != 0)

print(note(1) < note(2) < note(3) < note(4))
print(note(1) < note(0) < note(3))
print(note(0) and note(1), note(2) and note(3), note(0) or note(4), note(5) or note(6))
print(note(1) if note(0) else note(2))
print(note(1) + note(2) * note(3), [note(4), note(5)][note(0)], {note(6): note(7), note(8): note(9)})
print(note("abcdef")[note(1):note(5):note(2)])


class Loud:
    """A comparison gives any value, and a chain tests only those before the last."""

    def __init__(self, truth):
        self.truth = truth

    def __lt__(self, other):
        return self

    def __bool__(self):
        print("tested", end=" ")
        return self.truth

    def __matmul__(self, other):
        return "matmul"

    def __imatmul__(self, other):
        return "imatmul"


print((Loud(True) < Loud(False) < 1).truth, (Loud(False) < Loud(True) < 1).truth)
m = Loud(True)
print(m @ 1)
m @= 1
print(m)


def changing():
    x = 1

    def bump():
        nonlocal x
        x += 10
        return 5

    print(x + bump(), 0 < x < bump() + 10 < x)
    y = 1
    print(y + (y := 5), y, 0 < y < (y := 9) <= y)


changing()

xs = list(range(10))
print(xs[:], xs[2:], xs[:2], xs[::3], xs[::-1], xs[-3:-1], xs[1:8:], xs[None:None:4])


class Keys:
    def __getitem__(self, key):
        return key


k = Keys()
print(k[1], k[1,], k[1, 2], k[:], k[1:2, ::3], k[...], k[()], k[*xs[:2]], k[0, *xs[:1]], k[z := 4], z)
print(2 in [1, 2], 2 in (1,), 2 in {1, 2}, 2.0 in {2}, "a" not in {"a"}, a in [b, a], a in {b, c})
try:
    print([] in {1, 2})
except TypeError as error:
    print(error)
