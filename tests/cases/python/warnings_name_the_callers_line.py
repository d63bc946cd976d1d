# Whether a frame is interpreted, compiled, inlined or being rebuilt, each level of the stack has the same line.
import warnings


def leaf(i, level):
    if i % 199 == 0 or i < 3:
        warnings.warn("deep", stacklevel=level)
    return i + 1 if i < 500 else i + 0.5


def small(i, level):
    return leaf(i, level) + 1


def looping(i, level):
    total = 0
    for _ in range(2):
        total += small(i, level)
    for a in range(1):
        for b in range(1):
            total += a + b + len(str(a)) + len(str(b)) + len(str(a + b)) + len(str(a - b)) + len(str(a * b))
            total -= a + b + len(str(a)) + len(str(b)) + len(str(a + b)) + len(str(a - b)) + len(str(a * b))
    return total


def recursive(depth, i, level):
    if depth == 0:
        return looping(i, level)
    return recursive(depth - 1, i, level) + 1


class Box:
    def __init__(self, i, level):
        self.value = recursive(3, i, level)

    def __add__(self, level):
        return small(self.value, level)


def produce(level):
    for i in range(600):
        yield Box(i, level).value


def consume(level):
    total = 0
    for value in produce(level):
        total += value
    return total


def through_a_native(level):
    def key(i):
        return small(i, level)

    return max(range(600), key=key)


def warns_after_a_callback():
    class Text(UserWarning):
        def __str__(self):
            return str(small(5, 1))

    for _ in range(3):
        warnings.warn(Text())


def lines(function, *args):
    with warnings.catch_warnings(record=True) as log:
        warnings.simplefilter("always")
        function(*args)
    return len(log), sorted({(w.lineno, w.filename == __file__) for w in log})


for level in range(14):
    print(level, lines(consume, level), lines(through_a_native, level))
print(lines(warns_after_a_callback))
