"""Counting modulo a prime: binomials, a linear recurrence, and polynomial products by number-theoretic transform."""

MOD = 998244353


def factorial_tables(n):
    fact = [1] * (n + 1)
    for i in range(1, n + 1):
        fact[i] = fact[i - 1] * i % MOD
    inverse = [1] * (n + 1)
    inverse[n] = pow(fact[n], MOD - 2, MOD)
    for i in range(n, 0, -1):
        inverse[i - 1] = inverse[i] * i % MOD
    return fact, inverse


def ntt(a, invert=False):
    n = len(a)
    j = 0
    for i in range(1, n):
        bit = n >> 1
        while j & bit:
            j ^= bit
            bit >>= 1
        j |= bit
        if i < j:
            a[i], a[j] = a[j], a[i]
    length = 2
    while length <= n:
        root = pow(3, (MOD - 1) // length, MOD)
        if invert:
            root = pow(root, MOD - 2, MOD)
        half = length // 2
        for start in range(0, n, length):
            w = 1
            for k in range(start, start + half):
                u, v = a[k], a[k + half] * w % MOD
                a[k] = (u + v) % MOD
                a[k + half] = (u - v) % MOD
                w = w * root % MOD
        length *= 2
    if invert:
        scale = pow(n, MOD - 2, MOD)
        a[:] = [x * scale % MOD for x in a]


def convolve(p, q):
    size = 1 << (len(p) + len(q) - 2).bit_length()
    p, q = p + [0] * (size - len(p)), q + [0] * (size - len(q))
    ntt(p)
    ntt(q)
    product = [x * y % MOD for x, y in zip(p, q)]
    ntt(product, invert=True)
    return product


def matrix_product(a, b):
    n = len(a)
    return [[sum(a[i][k] * b[k][j] for k in range(n)) % MOD for j in range(n)] for i in range(n)]


def dice_sequences(total, sides):
    step = [[1] * sides] + [[int(j == i) for j in range(sides)] for i in range(sides - 1)]
    result = [[int(i == j) for j in range(sides)] for i in range(sides)]
    while total:
        if total & 1:
            result = matrix_product(result, step)
        step = matrix_product(step, step)
        total >>= 1
    return result[0][0]


N = 200000
fact, inverse = factorial_tables(2 * N)
catalan = [fact[2 * n] * inverse[n] * inverse[n + 1] % MOD for n in range(N)]
square = convolve(catalan, catalan)
print("Catalan numbers satisfy their recurrence:", all(square[n] == catalan[n + 1] for n in range(N - 1)), catalan[-1])
print("ways to throw 10**18:", dice_sequences(10**18, 20))
