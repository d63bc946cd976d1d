# New classes keep arriving at one call, and a function that it uses keeps being replaced. Size: turns.
import sys


def make_class(k):
    class Shape:
        def __init__(self):
            self.size = k if k % 2 else k / 2

        def area(self, scale):
            return weigh(self.size * scale)

    return Shape


def make_weigh(k):
    return (lambda x: x + k) if k % 3 else (lambda x: x * 0.5)


turns = int(sys.argv[1])
total = 0
for stage in range(20):
    weigh = make_weigh(stage)
    shape = make_class(stage)()
    for i in range(turns // 20):
        total += shape.area(i % 10)
print(total)
