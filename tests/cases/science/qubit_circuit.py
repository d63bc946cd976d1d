"""A state-vector simulator: a GHZ state, Grover's search and a Heisenberg chain."""
from collections import Counter
from functools import reduce

import numpy as np

I = np.eye(2, dtype=np.complex128)
X = np.array([[0, 1], [1, 0]], dtype=complex)
Y = np.array([[0, -1j], [1j, 0]])
Z = np.diag([1, -1])
H = (X + Z) / np.sqrt(2)
CNOT = np.block([[I, np.zeros((2, 2))], [np.zeros((2, 2)), X]])


class Register:
    def __init__(self, n):
        self.n = n
        self.psi = np.zeros([2] * n, dtype=complex)
        self.psi[(0,) * n] = 1

    def apply(self, gate, *wires):
        k = len(wires)
        out = np.tensordot(gate.reshape((2,) * 2 * k), self.psi, (list(range(k, 2 * k)), wires))
        self.psi = np.moveaxis(out, range(k), wires)
        return self

    def probabilities(self):
        return np.absolute(self.psi.reshape(-1)) ** 2

    def entropy(self, cut):
        s = np.linalg.svd(self.psi.reshape(2**cut, -1), compute_uv=False)
        p = s[s > 1e-9] ** 2
        return float(-p @ np.log2(p))


print("[X, Y] = 2iZ:", np.array_equal(X @ Y - Y @ X, 2j * Z))
print(Y)
ghz = Register(3).apply(H, 0).apply(CNOT, 0, 1).apply(CNOT, 1, 2)
print(ghz.probabilities().round(6), f"entropy {ghz.entropy(1):.6f}")
shots = np.random.RandomState(5).choice(8, size=100, p=ghz.probabilities())
print(sorted(Counter(np.binary_repr(s, width=3) for s in shots).items()))

n, marked = 4, 11
reg = Register(n)
for q in range(n):
    reg.apply(H, q)
for it in range(int(np.floor(np.pi / 4 * np.sqrt(2**n)))):
    reg.psi.flat[marked] *= -1
    reg.psi = 2 * reg.psi.mean() - reg.psi
    print(f"Grover {it + 1}: P({marked:04b}) = {reg.probabilities()[marked]:.5f}")


def site(op, i):
    return reduce(np.kron, [op if j == i else I for j in range(n)])


ham = sum(site(s, i) @ site(s, i + 1) for s in (X, Y, Z) for i in range(n - 1)) / 4
assert np.allclose(ham, ham.conj().T)
levels, counts = np.unique(np.linalg.eigvalsh(ham).round(6), return_counts=True)
print(levels, counts)
print("tr H^2 =", np.trace(np.linalg.matrix_power(ham, 2)).real)
