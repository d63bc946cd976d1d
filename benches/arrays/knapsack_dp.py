# 0/1 knapsack by dynamic programming over Park-Miller items. Size: items.
import sys

import numpy as np
from numba import njit

CAPACITY = 50000


@njit
def make_items(count):
    items = np.zeros((count, 2), dtype=np.int64)
    state = 31337
    for k in range(count):
        state = state * 48271 % 2147483647
        weight = 50 + state % 2000
        state = state * 48271 % 2147483647
        items[k, 0] = weight
        items[k, 1] = weight + state % 500
    return items


@njit
def knapsack(items, capacity):
    best = np.zeros(capacity + 1, dtype=np.int64)
    for weight, value in items:
        for c in range(capacity, weight - 1, -1):
            best[c] = max(best[c], best[c - weight] + value)
    return best


def main(count):
    best = knapsack(make_items(count), CAPACITY)
    print(f"best {best[CAPACITY]} table sum {best.sum()}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
