#!/usr/bin/env python3
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import count, permutations, takewhile
from math import comb, factorial, gcd, isqrt, prod

PROBLEMS = []


def problem(f):
    PROBLEMS.append(f)
    return f


def primes_below(n):
    sieve = bytearray(b"\x01") * n
    sieve[:2] = b"\x00\x00"
    for i in range(2, isqrt(n) + 1):
        if sieve[i]:
            sieve[i * i::i] = bytes(len(range(i * i, n, i)))
    return [i for i, flag in enumerate(sieve) if flag]


@lru_cache(maxsize=None)
def collatz(n):
    return 1 if n == 1 else 1 + collatz(3 * n + 1 if n & 1 else n >> 1)


@problem
def smallest_multiple():
    """Divisible by 1..30"""
    return reduce(lambda a, b: a * b // gcd(a, b), range(1, 31))


@problem
def prime_sum():
    """Primes below 20 000"""
    return sum(primes_below(20_000))


@problem
def longest_chain():
    """Collatz start below 1000"""
    return max(range(1, 1000), key=collatz), collatz.cache_info()


@problem
def digits():
    """Digit sums and products"""
    return sum(map(int, str(factorial(100)))), prod(int(d) or 1 for d in str(2 ** 100)), comb(40, 20)


@problem
def root_two():
    """Longer numerators"""
    x, found = Fraction(1), 0
    for _ in range(100):
        x = 1 + 1 / (1 + x)
        found += len(str(x.numerator)) > len(str(x.denominator))
    return found, x.limit_denominator(1000)


@problem
def square_anagrams():
    """Squares among the orders of 12369"""
    squares = set(takewhile(lambda s: s < 1e5, (n * n for n in count(100))))
    return sorted(squares.intersection(int("".join(p)) for p in permutations("12369")))


for f in PROBLEMS:
    print("{0.__name__:<18}{0.__doc__:<36}{1}".format(f, f()))
