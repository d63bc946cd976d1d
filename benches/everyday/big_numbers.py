"""Big integers: digits of pi, partitions, Fibonacci numbers and Mersenne primes."""

from itertools import islice


def pi_digits():
    """Reads digits off the continued fraction 4/(1 + 1/(3 + 4/(5 + ...)))."""
    k, a, b, next_a, next_b = 2, 4, 1, 12, 4
    while True:
        p, q = k * k, 2 * k + 1
        k += 1
        a, b, next_a, next_b = next_a, next_b, p * a + q * next_a, p * b + q * next_b
        while a // b == next_a // next_b:
            yield a // b
            a, next_a = 10 * (a % b), 10 * (next_a % next_b)


def partitions(n):
    ways = [1] + [0] * n
    for part in range(1, n + 1):
        for total in range(part, n + 1):
            ways[total] += ways[total - part]
    return ways[n]


def fibonacci(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def is_mersenne_prime(p):
    m = 2**p - 1
    s = 4
    for _ in range(p - 2):
        s = (s * s - 2) % m
    return s == 0


if __name__ == "__main__":
    digits = "".join(map(str, islice(pi_digits(), 3000)))
    print(digits[:20], "...", digits[-20:])
    print("p(2000) =", partitions(2000))
    f = fibonacci(60000)
    print(f.bit_length(), "bits, ending in", f % 10**15)
    print([p for p in range(3, 700, 2) if all(p % d for d in range(3, p)) and is_mersenne_prime(p)])
