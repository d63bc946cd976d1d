# Recreational number puzzles, one after another at the top level of a script.
from itertools import permutations
from math import gcd, isqrt

LIMIT = 500000

divisor_sums = [1] * LIMIT
for d in range(2, LIMIT // 2):
    for multiple in range(2 * d, LIMIT, d):
        divisor_sums[multiple] += d
amicable = [n for n, s in enumerate(divisor_sums) if n > 1 and s != n and s < LIMIT and divisor_sums[s] == n]
print("amicable numbers:", len(amicable), sum(amicable))

total = 0
for n in range(1, LIMIT):
    text = str(n)
    if text == text[::-1] and bin(n)[2:] == bin(n)[:1:-1]:
        total += n
print("palindromes in two bases:", total)

print("sums of their digits' fifth powers:", [n for n in range(10, 200000) if n == sum(int(d) ** 5 for d in str(n))])

happy = 0
for n in range(1, 100000):
    while n != 1 and n != 89:
        squares = 0
        while n:
            n, digit = divmod(n, 10)
            squares += digit * digit
        n = squares
    happy += n == 1
print("happy numbers:", happy)

triples = 0
for a in range(1, 1500):
    for b in range(a, 1500):
        c = isqrt(a * a + b * b)
        if c * c == a * a + b * b and gcd(a, b) == 1:
            triples += 1
print("primitive triples:", triples)

for s, e, n, d, o, r, y in permutations([0, 2, 3, 4, 5, 6, 7, 8, 9], 7):
    send = 1000 * s + 100 * e + 10 * n + d
    more = 1000 + 100 * o + 10 * r + e
    if send + more == 10000 + 1000 * o + 100 * n + 10 * e + y:
        print(send, "+", more, "=", send + more)
