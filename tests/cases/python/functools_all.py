"""Caches, partial application, reduce and the class decorators."""
from dataclasses import dataclass
from functools import cache, cached_property, cmp_to_key, lru_cache, partial, reduce, total_ordering, wraps

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


@cache
def fib(n):
    """Fibonacci."""
    return n if n < 2 else fib(n - 1) + fib(n - 2)


print(fib(100), fib.cache_info(), fib.__name__, fib.__doc__, fib.__wrapped__(1), fib.cache_info().hits, callable(fib))
fib.cache_clear()
fib.note = "kept"
print(fib.note, hasattr(fib, "other"), wraps(fib)(partial(fib, 3)).__name__)
print(fib.cache_info(), fib.cache_parameters())

for decorator in (lru_cache, lru_cache(2), lru_cache(maxsize=0), lru_cache(None, typed=True), lru_cache(maxsize=-1)):
    calls = []
    noted = decorator(lambda *args, **keywords: calls.append((args, keywords)))
    for n in (1, 2, 1, 3, 2, 1, 1.0, (1,), 1):
        noted(n)
    noted(), noted(), noted(1, 2), noted(1.0, 2), noted(1, b=2), noted(1, b=2), noted(1, c=2)
    print(calls, noted.cache_info())


class Grid:
    @lru_cache(maxsize=None)
    def paths(self, x, y):
        return 1 if x == 0 or y == 0 else self.paths(x - 1, y) + self.paths(x, y - 1)

    @cached_property
    def area(self):
        print("computing")
        return 6


grid = Grid()
print(grid.paths(12, 12), Grid.paths(grid, 2, 2), grid.paths.cache_info(), grid.area, grid.area)
grid.area = 7
print(grid.area)
del grid.area
print(grid.area)


@dataclass(frozen=True)
class Square:
    side: int

    @cached_property
    def area(self):
        return self.side**2


print(Square(3).area)


def collect(*args, **keywords):
    return args, keywords


p = partial(collect, 1, a=2)
print(p(), p(3, a=4, b=5), partial(p, 6, c=7)(8), partial(collect)(*range(10), z=1), p.func is collect, p.args, p.keywords)
print(partial(max, 1, key=abs), reduce(lambda a, b: a * b, range(1, 6)), reduce(max, [], 0), reduce(max, [4]), reduce(collect, "a", None))
print(sorted(["10", "2", "9"], key=cmp_to_key(lambda a, b: int(b + a) - int(a + b))), max([1, 2], key=cmp_to_key(lambda a, b: b - a)))


@wraps(attempt)
def wrapper():
    """Replaced."""


print(wrapper.__name__, wrapper.__qualname__, wrapper.__doc__, wrapper.__wrapped__ is attempt)

for root in ("__lt__", "__le__", "__gt__", "__ge__"):
    class Size:
        def __init__(self, n):
            self.n = n

        def __eq__(self, other):
            return self.n == other.n

    setattr(Size, root, lambda self, other: getattr(self.n, root)(other.n) if isinstance(other, Size) else NotImplemented)
    total_ordering(Size)
    print([(a < b, a <= b, a > b, a >= b) for a in [Size(1)] for b in map(Size, range(3))])
    attempt(lambda: Size(1) >= 1)

attempt(
    lambda: fib([]), lambda: lru_cache("big"), lambda: cache(1), lambda: partial(), lambda: partial(1), lambda: reduce(max, []),
    lambda: reduce(max, 1), lambda: total_ordering(Grid), lambda: cmp_to_key(max)(1) < 1,
)
