# Pancake flips over every permutation, in lexicographic order. Size: its length.
import sys

import numpy as np
from numba import njit


@njit
def reverse(p, lo, hi):
    while lo < hi:
        p[lo], p[hi] = p[hi], p[lo]
        lo += 1
        hi -= 1


@njit
def count_flips(perm, p):
    for i in range(len(perm)):
        p[i] = perm[i]
    flips = 0
    while p[0] != 0:
        reverse(p, 0, p[0])
        flips += 1
    return flips


@njit
def next_permutation(p):
    last = len(p) - 1
    i = last - 1
    while i >= 0 and p[i] > p[i + 1]:
        i -= 1
    if i < 0:
        return False
    j = last
    while p[j] < p[i]:
        j -= 1
    p[i], p[j] = p[j], p[i]
    reverse(p, i + 1, last)
    return True


@njit
def survey(n):
    perm = np.arange(n)
    scratch = np.zeros(n, dtype=np.int64)
    most = 0
    total = 0
    while True:
        flips = count_flips(perm, scratch)
        total += flips
        most = max(most, flips)
        if not next_permutation(perm):
            break
    return most, total


def main(n):
    most, total = survey(n)
    print(f"max flips {most} total {total}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
