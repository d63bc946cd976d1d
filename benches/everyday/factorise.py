"""Miller-Rabin primality and Pollard's rho, on numbers of up to 62 bits."""

from math import gcd

WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(n):
    if n < 2:
        return False
    for p in WITNESSES:
        if n % p == 0:
            return n == p
    d, s = n - 1, 0
    while d % 2 == 0:
        d //= 2
        s += 1
    for a in WITNESSES:
        x = pow(a, d, n)
        if x == 1 or x == n - 1:
            continue
        for _ in range(s - 1):
            x = x * x % n
            if x == n - 1:
                break
        else:
            return False
    return True


def find_divisor(n):
    if n % 2 == 0:
        return 2
    c = 1
    while True:
        slow = fast = 2
        d = 1
        while d == 1:
            slow = (slow * slow + c) % n
            fast = (fast * fast + c) % n
            fast = (fast * fast + c) % n
            d = gcd(abs(slow - fast), n)
        if d != n:
            return d
        c += 1


def factors(n):
    if n == 1:
        return []
    if is_prime(n):
        return [n]
    d = find_divisor(n)
    return sorted(factors(d) + factors(n // d))


if __name__ == "__main__":
    start = 10**18
    print(sum(1 for n in range(start, start + 30000) if is_prime(n)), "primes")
    results = [factors(n) for n in range(2**61, 2**61 + 500)]
    print("factors in all:", sum(map(len, results)))
    print("largest smallest factor:", max((f for f in results if len(f) > 1), key=lambda f: f[0]))
