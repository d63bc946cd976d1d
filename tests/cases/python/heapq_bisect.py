"""Heaps keep CPython's layout, and bisection visits the same items."""
import bisect
import heapq

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Task:
    asked = []

    def __init__(self, n):
        self.n = n

    def __lt__(self, other):
        Task.asked.append((self.n, other.n))
        return self.n // 3 < other.n // 3

    def __repr__(self):
        return f"T{self.n}"


numbers = [n * n * 7 % 31 for n in range(20)]
for make in (int, float, str, Task, lambda n: n > 9, lambda n: (n % 3, n / 2), lambda n: [n], lambda n: n if n % 2 else n / 1):
    heap = [make(n) for n in numbers[:12]]
    heapq.heapify(heap)
    for n in numbers[12:]:
        heapq.heappush(heap, make(n))
    print(heapq.heappop(heap), heapq.heapreplace(heap, make(30)), heapq.heappushpop(heap, make(0)), heapq.heappushpop(heap, make(20)))
    print(heap, [heapq.heappop(heap) for _ in range(9)])
print(len(Task.asked), hash(tuple(Task.asked)))

many = [(n * 37 % 101, n) for n in range(400)]
for n in (-1, 0, 1, 5):
    print(heapq.nsmallest(n, many, key=lambda pair: pair[0]), heapq.nlargest(n, iter(many), lambda pair: pair[0]), heapq.nlargest(n, "hello"))
print(list(heapq.merge([1, 4], [], [1.0, 2, 9])), list(heapq.merge(["ccc", "a"], ["ddd", "bb"], key=len, reverse=True)), list(heapq.merge()))


class Saboteur:
    def __lt__(self, other):
        victim.clear()
        return True


victim = [Saboteur(), Saboteur()]
attempt(
    lambda: heapq.heappop([]), lambda: heapq.heapreplace([], 1), lambda: heapq.heappushpop([], 1), lambda: heapq.heappush((), 1),
    lambda: heapq.heapify(None), lambda: heapq.heappush([1], "a"), lambda: heapq.heappush([]), lambda: heapq.heappush(victim, Saboteur()),
)

for items in ([1, 2, 2, 2, 5], [1.0, 2.0, 2.0, 5.0], (1, 2, 2), range(0, 9, 2), [], [5, 1, 4, 2, 3]):
    print([(bisect.bisect_left(items, x), bisect.bisect_right(items, x)) for x in (0, 2, 2.0, 3, 9, float("nan"))])
items = [1, 2, 4]
bisect.insort(items, 2.0)
bisect.insort_left(items, 4.0)
bisect.insort_right(items, -3, key=abs)
print(items, bisect.bisect(items, 2, 4), bisect.bisect(items, 9, hi=2), bisect.bisect_left(a=items, x=3, key=abs), bisect.bisect(items, 0, 9))
print(bisect.bisect_left(range(10**12), 10**20, key=lambda n: n * n))
attempt(lambda: bisect.bisect([1], 1, -1), lambda: bisect.bisect([1], 1, 0, 5), lambda: bisect.bisect([1], "a"), lambda: bisect.bisect([1]),
        lambda: bisect.bisect(1, 1), lambda: bisect.insort((1,), 1))
