"""Recursive definitions made fast by lru_cache."""

import math
import random
import sys
from functools import lru_cache

sys.setrecursionlimit(10000)


@lru_cache(maxsize=None)
def collatz_length(n):
    if n == 1:
        return 1
    return 1 + collatz_length(n // 2 if n % 2 == 0 else 3 * n + 1)


def cheapest_product(sizes):
    @lru_cache(maxsize=None)
    def cost(i, j):
        if j - i < 2:
            return 0
        return min(cost(i, k) + cost(k, j) + sizes[i] * sizes[k] * sizes[j] for k in range(i + 1, j))

    return cost(0, len(sizes) - 1)


def shortest_tour(cities):
    n = len(cities)
    distance = [[math.dist(a, b) for b in cities] for a in cities]

    @lru_cache(maxsize=None)
    def visit(city, seen):
        if seen == (1 << n) - 1:
            return distance[city][0]
        best = math.inf
        for other in range(n):
            if not seen >> other & 1:
                best = min(best, distance[city][other] + visit(other, seen | 1 << other))
        return best

    return visit(0, 1)


if __name__ == "__main__":
    random.seed(9)
    print("longest Collatz chain starts at", max(range(1, 50000), key=collatz_length))
    print("multiplications:", cheapest_product([random.randint(5, 60) for _ in range(100)]))
    print(f"tour: {shortest_tour([(random.random(), random.random()) for _ in range(13)]):.6f}")
