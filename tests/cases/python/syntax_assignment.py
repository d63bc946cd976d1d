def note(label, v):
    print(label, end=" ")
    return v


def attempt(action):
    try:
        action()
    except Exception as error:
        print(type(error).__name__, error)


a = b = c = []
print(a is b is c)
a, b = 1, 2
a, b = b, a
[c, (d, e)], f = (3, "xy"), 4
(g,) = [5]
() = []
print(a, b, c, d, e, f, g)
a, *b = range(4)
*c, d = "abc"
e, *f, g = 1, 2
*h, = {1: 2}
print(a, b, c, d, e, f, g, h)
x = y, z = 1, 2
print(x, y, z)

xs = [0, 0, 0]
i = 0
i, xs[i] = 1, 5
xs[i], i = 7, 2
i = xs[i] = 0
print(i, xs)
note("object", xs)[note("index", 0)] = note("object2", xs)[note("index2", 1)] = note("value", 9)
note("object", xs)[note("index", 0)] += note("value", 1)
print(xs)
xs[1:2] = "abc"
xs[::2] = 1, 2, 3
xs[:1] += [4]
print(xs)
del xs[0], xs[::2]
print(xs)


class Box:
    pass


box = Box()
box.a, box.b = box.c = 1, 2
note("object", box).a += note("value", 5)
for box.d in range(3):
    pass
for xs[0], box.e in [(1, 2)]:
    pass
print(box.a, box.b, box.c, box.d, box.e, xs)
del (box.a, [box.b])
print(hasattr(box, "a"), hasattr(box, "b"))

n = 7
n += 5; n -= 2; n *= 3; n //= 4; n %= 5; n **= 5; n <<= 3; n >>= 1; n |= 7; n &= 133; n ^= 3; n /= 4
print(n)
alias = xs
xs += 1, 2
print(alias is xs, xs)
t = ([],)
try:
    t[0] += [1]
except TypeError as error:
    print(error, t)


def index_changes_meanwhile():
    xs, i = [10, 20], 0

    def move():
        nonlocal i, xs
        i = 1
        xs = [0, 0]
        return 1

    old = xs
    xs[i] += move()
    j = 0
    old[j] += (j := 1)
    print(old, xs, j)


index_changes_meanwhile()

count: int = 3
unset: "list[int]"
box.f: float = 1.5
note("annotated", box).g: int
print(count, box.f)
attempt(lambda: unset)


def unpack(value):
    a, b = value


def unpack_star(value):
    a, *b, c = value


for value in ([1], [1, 2, 3], 5, None, iter("abc")):
    attempt(lambda: unpack(value))
attempt(lambda: unpack_star([1]))


def delete_twice():
    v = 1
    del v
    del v


def delete_global():
    global count
    del count


attempt(delete_twice)
attempt(delete_global)
attempt(delete_global)
