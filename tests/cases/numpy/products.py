import warnings

import numpy as np


def attempt(f):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            print(repr(f()), [str(w.message) for w in caught])
        except (ValueError, TypeError) as error:
            print(type(error).__name__, error)


def counting(*shape):
    return (np.arange(int(np.prod(shape))) * 7 % 11 - 5).reshape(shape)


for dtype in ["?", "i1", "u1", "i4", "u8", "f2", "f4", "f8", "c8", "c16"]:
    a = (counting(2, 3) * 9).astype(dtype)
    print(repr(a @ a.T), repr(a[0].dot(a[1])), np.dot(a, np.ones(3, "i2")).dtype)
for left, right in [((3,), (2, 3, 2)), ((2, 2, 3), (3,)), ((2, 1, 2, 3), (2, 3, 1)), ((2, 0), (0, 3)), ((0, 2, 3), (3, 2))]:
    a, b = counting(*left), counting(*right)
    print((a @ b).shape, (a @ b).tolist(), np.dot(a, b).shape, np.dot(a, b).tolist())

# Whole numbers add exactly, so every road must give the same items: tiles, strides and all.
for rows, terms, columns in [(9, 9, 9), (30, 20, 25), (520, 3, 2), (2, 1030, 3), (3, 2, 520)]:
    a, b = counting(rows, terms), counting(terms, columns)
    exact = a @ b
    for dtype, unit in [("f4", 1), ("f8", 1), ("c8", 1j), ("c16", 1 + 1j)]:
        x, y = a.astype(dtype) * unit, b.astype(dtype)
        products = [x @ y, (y.T @ x.T).T, x[:, ::-1] @ y[::-1], np.repeat(x, 2, 1)[:, ::2] @ y, (np.stack([x, x]) @ y)[1]]
        print(exact.sum(), [bool((product == exact * unit).all()) for product in products])

a, z = counting(2, 3), np.array([1 + 2j, 3 - 1j])
print(np.vdot(z, z), np.dot(z, z), np.vdot(a, a.T), np.inner(a, a), np.inner(2, a), np.outer(z, a[0]), np.dot(2, z))
print(np.kron(a, [1, 10]), np.kron([1, 2], [[1], [3]]), repr(np.kron(2, 3)), np.vecdot(z, z), np.matvec(a, a[0]))
print(repr(np.tensordot(a, a)), np.tensordot(a, a.T, 1), np.tensordot(a, z, (0, 0)), np.tensordot(a, a, 0).shape)
print(np.tensordot(counting(2, 3, 4), counting(3, 2, 2), ([1, 0], [0, -1])), np.vecmat(z, a))
square = counting(2, 2) * 1.0
print(np.matmul(square, square, out=square) is square, np.dot(square, square, out=square) is square, square)
print(np.matmul(a, a.T, dtype="f4").dtype, np.matmul(a, a.T, order="F").flags.f_contiguous, np.dot([-1.0, -1.0], [0.0, 0.0]))

attempt(lambda: a @ a)
attempt(lambda: np.matmul(a, 2))
attempt(lambda: np.dot(a, a))
attempt(lambda: np.inner(a, z))
attempt(lambda: np.vdot(a, z))
attempt(lambda: np.tensordot(a, a, 1))
attempt(lambda: counting(2, 2, 3) @ counting(3, 3, 2))
attempt(lambda: np.dot(a, a.T, out=np.zeros((2, 2))))
attempt(lambda: np.matmul(a, a.T, out=np.zeros((2, 3))))
attempt(lambda: np.matmul(square, square, out=np.zeros((2, 2), int)))
attempt(lambda: np.dot([1e200], [1e200]))
attempt(lambda: np.array([np.inf, 1]) @ np.array([0, 1]))
attempt(lambda: np.array([np.nan, 1]) @ np.array([0, 1]))
