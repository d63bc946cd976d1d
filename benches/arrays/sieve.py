# Sieve of Eratosthenes to about a million, with a higher limit each round. Size: rounds.
import sys

import numpy as np
from numba import njit


@njit
def primes_up_to(limit):
    is_prime = np.ones(limit + 1, dtype=np.bool_)
    i = 2
    while i * i <= limit:
        if is_prime[i]:
            for j in range(i * i, limit + 1, i):
                is_prime[j] = False
        i += 1
    primes = np.zeros(limit // 8 + 32, dtype=np.int64)
    count = 0
    for k in range(2, limit + 1):
        if is_prime[k]:
            primes[count] = k
            count += 1
    return primes[:count]


def main(rounds):
    count = 0
    total = 0
    for r in range(rounds):
        primes = primes_up_to(1000000 + 100 * r)
        count += len(primes)
        total += primes.sum()
    print(f"primes {count} sum {total}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
