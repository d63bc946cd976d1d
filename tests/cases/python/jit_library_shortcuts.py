# Named tuples, spread calls, keyed extremes, slices, sets and sites with many classes, in loops.
from collections import namedtuple

Point = namedtuple("Point", "x y")


class Marked(Point):
    def size(self):
        return self.x + self.y


def attempt(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except (TypeError, ValueError, RuntimeError, AttributeError) as error:
        return f"{type(error).__name__}: {error}"


def points(i):
    pair = (i, 2, 3) if i % 2 else Point(i, 2)
    return pair, Point(y=i, x=1), Marked(i, y=0.5).size()


for i in range(8):
    if i == 5:
        Marked.__init__ = lambda self, *args, **kwargs: print("init", args, kwargs)
    print(points(i), attempt(lambda: Point(i, x=1)) if i > 6 else "")


def traced(function):
    def wrapper(*args, **kwargs):
        kwargs.pop("ignored", None) if args[0] == 9 else None
        return function(*args, **kwargs)

    return wrapper


@traced
def area(w, h=2, **rest):
    return w * h, rest


def add(a, b):
    return a + b


print([area(i) for i in range(6)], area(2, 3), area(2, h=5), area(2, z=1), area(9, ignored=1))
print([attempt(lambda pair: add(*pair), pair) for pair in [(1, 2)] * 5 + [Point(3, 4), [5, 6], (1,), (1, 2, 3)]])

for items, key in [([3, -5, 5], abs)] * 4 + [([], abs), ("abc", None), ([1, "a"], lambda x: x), (5, abs), ([1], 7)]:
    print(attempt(lambda: (min(items, key=key), max(items, key=key))))

for items in [[1, 2, 3, 4]] * 3 + [[0.5, 1.5], ["a", 1], []]:
    print([items[a:b] for a, b in [(1, 3), (-2, 9), (3, 1), (-9, -1)]], items[::-1], items[2:0:-1], items + [7], [] + items)


def drain(members, grows):
    out = []
    for member in members:
        out.append(member)
        if grows:
            members.add(-member)
    return out


for size in 3, 3, 3, 0, 20:
    print(drain({i * 7 for i in range(size)}, False), attempt(drain, {1, 2}, size == 20), {1} <= set(range(size)))


def make(k):
    class Shape:
        def __init__(self):
            self.size = k

        def area(self):
            return self.size * k

    return Shape


classes = [make(k) for k in range(8)]
shapes = [shape() for shape in classes]
for turn in range(8):
    if turn == 4:
        classes[6].area = lambda self: -1
    if turn == 5:
        classes[7].size = property(lambda self: 100)
    if turn == 6:
        shapes[5].area = lambda: 0.5
    print([shape.area() for shape in shapes], [shape.size for shape in shapes])
print([a == b for a, b in [("a", "a"), ("a", "b")] * 4 + [("é", "é"[:1]), ("ab", "a" + "b"[:1]), ("", "")]])
