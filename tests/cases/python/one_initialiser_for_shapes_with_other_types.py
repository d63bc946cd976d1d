class Point:
    def __init__(self, n, v):
        self.n = n
        self.v = v


class Plain(Point):
    pass


class Ordered(Point):
    def __gt__(self, other):
        return (self.n + 2) * (1 << 7 * turn) * 9 > other.n << 64


x, first, ahead = 1.5, Plain(2, 1.5), 0
for turn in range(10):
    if turn == 7:
        x = 1
    for i in range(9):
        if Ordered(i, x) > Point(4, x):
            ahead += 1
print(ahead)
