"""Gaussian elimination, a matrix product and power iteration, on lists of lists."""

import random


def transpose(matrix):
    return [list(column) for column in zip(*matrix)]


def multiply(a, b):
    columns = transpose(b)
    return [[sum(x * y for x, y in zip(row, column)) for column in columns] for row in a]


def apply(matrix, vector):
    return [sum(row[j] * vector[j] for j in range(len(vector))) for row in matrix]


def solve(matrix, rhs):
    n = len(matrix)
    a = [row[:] + [value] for row, value in zip(matrix, rhs)]
    for k in range(n):
        pivot = max(range(k, n), key=lambda i: abs(a[i][k]))
        a[k], a[pivot] = a[pivot], a[k]
        for i in range(k + 1, n):
            factor = a[i][k] / a[k][k]
            for j in range(k, n + 1):
                a[i][j] -= factor * a[k][j]
    x = [0.0] * n
    for i in reversed(range(n)):
        x[i] = (a[i][n] - sum(a[i][j] * x[j] for j in range(i + 1, n))) / a[i][i]
    return x


def largest_eigenvalue(matrix, rounds):
    vector = [1.0] * len(matrix)
    for _ in range(rounds):
        image = apply(matrix, vector)
        norm = sum(v**2 for v in image) ** 0.5
        vector = [v / norm for v in image]
    return norm


def main():
    random.seed(2024)
    n = 180
    a = [[random.uniform(-1, 1) for _ in range(n)] for _ in range(n)]
    gram = multiply(transpose(a), a)
    print(f"trace: {sum(gram[i][i] for i in range(n)):.6f}")
    print(f"largest eigenvalue: {largest_eigenvalue(gram, 100):.6f}")
    for _ in range(8):
        b = [random.random() for _ in range(n)]
        x = solve(a, b)
        residual = max(abs(p - q) for p, q in zip(apply(a, x), b))
        print(f"x[0] = {x[0]:.6f}, solved: {residual < 1e-9}")


if __name__ == "__main__":
    main()
