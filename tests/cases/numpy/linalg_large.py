# Sizes at which the work goes in blocks, or to other solvers.
import numpy as np
from numpy import linalg


def ragged(rows, columns):
    i, j = np.indices((rows, columns))
    return (i * i * 31 + j * j * j * 17 + i * j * 7) % 1009 / 500 - 1


def agree(a, b):
    return bool(abs(a - b).max() < 1e-10)


def unitary(q):
    return agree(q.T.conj() @ q, np.eye(q.shape[1]))


for a in [ragged(43, 43), ragged(43, 43) + 1j * ragged(44, 43)[1:].T]:
    positive = a @ a.T.conj()
    lower = linalg.cholesky(positive)
    print(agree(a @ linalg.inv(a), np.eye(43)), agree(a @ linalg.solve(a, a[0]), a[0]), round(linalg.slogdet(a)[1], 8))
    print(agree(lower @ lower.T.conj(), positive), agree(lower, np.tril(lower)))
for a in [ragged(100, 50), ragged(70, 50) + 1j * ragged(50, 70).T]:
    q, r = linalg.qr(a)
    print(agree(q @ r, a), unitary(q), r[-1, -1].round(8))

a = ragged(130, 130)
values, vectors = linalg.eigh(a + a.T)
print(agree((a + a.T) @ vectors, vectors * values), unitary(vectors), values[[0, -1]])
u, s, vh = linalg.svd(a[1:], full_matrices=False)
print(agree(u * s @ vh, a[1:]), unitary(u), unitary(vh.T), s[[0, -1]])
for a in [a[:78, :78], np.kron(np.eye(39), [[0, 1], [-1, -2]]), np.eye(78, k=1)]:
    values, vectors = linalg.eig(a)
    print(agree(a @ vectors, vectors * values), agree(linalg.norm(vectors, axis=0), 1), abs(values).max().round(6))
