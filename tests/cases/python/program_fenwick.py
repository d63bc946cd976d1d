from array import array
import bisect
import random


class Fenwick:
    def __init__(self, size):
        self.tree = array("q", bytes(8 * (size + 1)))

    def add(self, i, delta=1):
        i += 1
        while i < len(self.tree):
            self.tree[i] += delta
            i += i & -i

    def prefix(self, i):
        total = 0
        while i:
            total, i = total + self.tree[i], i & (i - 1)
        return total


def smallest_factors(limit):
    spf = array("I", range(limit))
    for p in range(int(limit ** 0.5), 1, -1):
        spf[p * p::p] = array("I", [p]) * len(spf[p * p::p])
    return spf


random.seed(2 ** 40 + 1)
values = [random.getrandbits(10) for _ in range(300)]
ranks = {v: i for i, v in enumerate(sorted(set(values)))}
counts, window, inversions = Fenwick(len(ranks)), [], 0
for seen, v in enumerate(values):
    bigger = seen - counts.prefix(ranks[v] + 1)
    assert bigger == len(window) - bisect.bisect(window, v)
    inversions += bigger
    counts.add(ranks[v])
    bisect.insort(window, v)
print(inversions, counts.tree[:9], window[len(window) // 2])

spf = smallest_factors(1024)
for n in values[:6]:
    factors, m = {}, n
    while m > 1:
        factors[spf[m]] = factors.get(spf[m], 0) + 1
        m //= spf[m]
    print(f"{n:4} = {n:010b} =", " × ".join(f"{p}^{k}".removesuffix("^1") for p, k in factors.items()))
