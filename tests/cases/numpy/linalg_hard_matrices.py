# Each factorisation must multiply back to its matrix, however defective, graded or badly scaled that is.
import numpy as np
from numpy import linalg


def small(error, a):
    return bool(abs(error).max() <= 1e-12 * abs(a).max())


def unitary(q):
    return small(q.T.conj() @ q - np.eye(q.shape[1]), np.ones(1))


def faults(a):
    hermitian = a / 2 + a.T.conj() / 2
    (w, v), (h, z), (u, s, vh), (q, r) = linalg.eig(a), linalg.eigh(hermitian), linalg.svd(a), linalg.qr(a)
    checks = {
        "eig": small(a @ v - v * w, a) and small(linalg.norm(v, axis=0) - 1, np.ones(1)),
        "eigvals": small(linalg.eigvals(a).sum() - np.trace(a), a),
        "eigh": small(hermitian @ z - z * h, a) and unitary(z) and small(linalg.eigvalsh(hermitian) - h, a),
        "svd": small(u * s @ vh - a, a) and unitary(u) and unitary(vh) and small(linalg.svdvals(a) - s, a),
        "qr": small(q @ r - a, a) and unitary(q),
    }
    return [name for name in checks if not checks[name]]


def matrices(n):
    i, j = np.indices((n, n))
    ragged = (i * i * 31 + j * j * j * 17 + i * j * 7) % 101 / 50 - 1
    yield "zero", np.zeros((n, n))
    yield "ones", np.ones((n, n))
    yield "shift", np.eye(n, k=1)
    yield "jordan", np.eye(n, k=-1) + 2 * np.eye(n)
    yield "cycle", np.roll(np.eye(n), 1, 0)
    yield "hilbert", 1 / (i + j + 1)
    yield "skew", np.sign(i - j) * 1.0
    yield "oscillators", np.kron(np.eye(n // 2), [[0, 1], [-4, 0]])
    yield "critically damped", np.kron(np.eye(n // 2), [[0, 1], [-1, -2]])
    yield "resonant", np.kron(np.eye(n // 2), [[0, 1], [-1, 0]]) + np.eye(n // 2 * 2, k=2)
    yield "graded", ragged * 0.01 ** (i + j)
    yield "huge", ragged * 1e300
    yield "tiny", ragged * 1e-300


for n in [2, 3, 9]:
    for name, a in matrices(n):
        print(n, name, faults(a), faults(a * (0.6 + 0.8j)))
print(np.sort(linalg.eigvals([[1, 1e200], [1e-200, 1]])).round(6) + 0, linalg.svdvals([[1, 1], [0, 1e-30]]))
