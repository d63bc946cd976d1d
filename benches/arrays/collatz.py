# Longest Collatz chain. Size: largest start.
import sys

from numba import njit


@njit
def longest(limit):
    best_start = 1
    best_steps = 0
    total = 0
    for start in range(1, limit + 1):
        n = start
        steps = 0
        while n != 1:
            if n % 2 == 0:
                n //= 2
            else:
                n = 3 * n + 1
            steps += 1
        total += steps
        if steps > best_steps:
            best_start = start
            best_steps = steps
    return best_start, best_steps, total


def main(limit):
    start, steps, total = longest(limit)
    print(f"start {start} steps {steps} total {total}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
