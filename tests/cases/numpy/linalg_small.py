# Small problems print as NumPy's do, with the same signs and order.
import numpy as np
from numpy import linalg

np.set_printoptions(precision=6, suppress=True)
plain = np.array([[4, -2, 1], [3, 6, -4], [2, 1, 8]])
symmetric = plain + plain.T
tall = np.array([[1.0, 2], [3, 5], [4, -1], [0.5, 7]])
mixed = plain + 1j * plain.T[::-1]

print(linalg.det([[1, 2], [3, 4]]), linalg.solve([[3, 1], [1, 2]], [9, 8]).tolist(), linalg.inv([[1, 2], [3, 4]]).tolist())
print(linalg.inv(plain), linalg.inv(mixed), linalg.solve(plain, tall[:3]), linalg.solve([plain, symmetric], [1j, 2, 3]))
print(linalg.slogdet([plain, -plain, 0 * plain]), np.round(linalg.det(mixed), 8))
print(linalg.cholesky(symmetric), linalg.cholesky(mixed @ mixed.T.conj(), upper=True))
print(linalg.eig([[2, 1], [1, 2]]), linalg.eig([[0, -1], [1, 0]]), linalg.eig(np.tril(plain)), sep="\n")
print(linalg.eig(plain), linalg.eig(symmetric), linalg.eigvals([plain, symmetric]), np.sort(linalg.eigvals(mixed)), sep="\n")
print(linalg.eigh([[2, 1], [1, 2]]), linalg.eigh(plain), linalg.eigh(mixed), linalg.eigvalsh(mixed, "U"), sep="\n")
for a in [plain, tall, tall.T, np.vstack([plain, [1, 1, 1]]).T]:
    print(linalg.svd(a), linalg.svd(a, full_matrices=False).Vh, linalg.svd(a, compute_uv=False), linalg.qr(a), sep="\n")
print(linalg.qr(tall, "complete"), linalg.qr(tall, "r"), linalg.qr(tall, "raw"), linalg.svd(symmetric - 9, hermitian=True), sep="\n")
print(linalg.pinv(tall), linalg.pinv(np.ones((2, 3))), linalg.pinv([tall, 2 * tall], rtol=0.9), linalg.pinv(mixed), sep="\n")
print(linalg.lstsq(tall, [1, 2, 3, 4]), linalg.lstsq(tall.T, np.eye(2)), linalg.lstsq(np.ones((3, 2)), [1, 2, 3]), sep="\n")
print([linalg.matrix_rank(a) for a in (plain, np.arange(12).reshape(3, 4), [0, 0], [plain, 0 * plain])])
print(linalg.matrix_power(plain, 5), linalg.matrix_power(plain, -2), linalg.matrix_power([plain], 0))
print(linalg.multi_dot([tall[:, 0], tall, tall.T, tall]), linalg.multi_dot([tall.T, tall, tall.T]))

orders = [None, 1, -1, 2, -2, np.inf, -np.inf]
print(np.array([[linalg.norm(x, order) for order in orders + [0, 3, 0.5]] for x in (plain[0], mixed[0])]))
print(np.array([[f(x, order) for order in orders + ["fro", "nuc"]] for f in (linalg.norm, linalg.cond) for x in (plain, mixed)]))
print(linalg.norm(tall, axis=1), linalg.norm(tall, 1, 0, True), linalg.norm([tall, -tall], 1, (2, 1), keepdims=True))
print(repr(linalg.norm([3, 4])), linalg.norm(-3), linalg.norm([]), linalg.norm(tall, keepdims=True), linalg.cond(np.ones((2, 2)), 1))
print(linalg.vector_norm(tall, ord=1), linalg.matrix_norm([tall], ord=1), linalg.tensorsolve(plain.reshape(3, 3, 1), [1, 2, 3]))

for dtype in ["i1", "f4", "c8"]:
    a = symmetric.astype(dtype)
    results = [linalg.inv(a), linalg.det(a), linalg.norm(a), *linalg.eig(a), *linalg.eigh(a), *linalg.svd(a), linalg.pinv(a)]
    print(*[result.dtype for result in results + [linalg.eigvals(plain.astype(dtype)), *linalg.lstsq(a, a)]])
for shape in [(0, 0), (0, 2, 2), (2, 0, 0)]:
    a = np.zeros(shape)
    print(linalg.det(a), [x.shape for x in (linalg.inv(a), linalg.cholesky(a), *linalg.eig(a), *linalg.eigh(a), *linalg.qr(a))])
print(linalg.svd(np.zeros((2, 0))), linalg.svd(np.zeros((0, 2))), linalg.lstsq(np.zeros((2, 0)), [1, 2]), sep="\n")

spoilt = np.array([[1, 2, 0], [np.nan, 1, 3], [1, 1, 1]])
for f, *arguments in [
    (linalg.inv, [[1, 2], [2, 4]]),
    (linalg.solve, [[1, 2, 3], [2, 4, 6], [1, 0, 1]], [1, 2, 3]),
    (linalg.inv, [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]),
    (linalg.inv, [1, 2]),
    (linalg.det, tall),
    (linalg.inv, plain.astype("f2")),
    (linalg.solve, plain, [1, 2]),
    (linalg.cholesky, [[1, 2], [2, 1]]),
    (linalg.inv, spoilt),
    (linalg.eig, spoilt),
    (linalg.eigh, spoilt),
    (linalg.svd, spoilt),
    (linalg.svdvals, [[1, np.inf], [0, 1]]),
    (linalg.lstsq, tall, [1, 2]),
    (linalg.norm, plain, 3),
    (linalg.norm, plain[0], "fro"),
    (linalg.matrix_power, plain, 0.5),
]:
    try:
        print(f(*arguments))
    except (ValueError, TypeError) as error:
        print(isinstance(error, linalg.LinAlgError), error)
