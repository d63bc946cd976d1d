"""Direct stiffness method for a plane Warren truss."""
from collections import namedtuple

import numpy as np

Bar = namedtuple("Bar", "i j area")
E = 210e9
nodes = np.array([[0, 0], [4, 0], [8, 0], [12, 0], [2, 3], [6, 3], [10, 3]], dtype=float)
bars = [Bar(i, j, 2e-3) for i, j in [(0, 1), (1, 2), (2, 3), (4, 5), (5, 6)]]
bars += [Bar(i, j, 1e-3) for i, j in [(0, 4), (4, 1), (1, 5), (5, 2), (2, 6), (6, 3)]]
ndof = nodes.size


def geometry(bar):
    d = nodes[bar.j] - nodes[bar.i]
    length = np.hypot(*d)
    c, s = d / length
    dofs = np.r_[2 * bar.i : 2 * bar.i + 2, 2 * bar.j : 2 * bar.j + 2]
    return length, np.array([-c, -s, c, s]), dofs


K = np.zeros([ndof, ndof])
mass = np.zeros(ndof)
for bar in bars:
    length, t, dofs = geometry(bar)
    K[np.ix_(dofs, dofs)] += E * bar.area / length * np.outer(t, t)
    mass[dofs] += 7850 * bar.area * length / 2

fixed = [0, 1, 7]
free = np.setdiff1d(np.arange(ndof), fixed)
f = np.zeros(ndof)
f[[3, 5]] = -50e3, -80e3
f[8] = 10e3

print("symmetric:", np.allclose(K, K.T), " rank:", np.linalg.matrix_rank(K), "of", ndof)
Kff = K[free][:, free]
u = np.zeros(ndof)
u[free] = np.linalg.solve(Kff, f[free])
print("displacements (mm):")
print(np.round(u.reshape(-1, 2) * 1000, 3))
print("reactions (kN):", np.around(K[fixed] @ u / 1e3, 2))
for n, bar in enumerate(bars, 1):
    length, t, dofs = geometry(bar)
    stress = E / length * t.dot(u[dofs])
    print(f"bar {n:2d} {stress / 1e6:9.2f} MPa", "tension" if stress > 0 else "compression")

scale = np.diag(1 / np.sqrt(np.delete(mass, fixed)))
omega2 = np.linalg.eigvalsh(scale @ Kff @ scale)
print("lowest modes (Hz):", np.round(np.sqrt(omega2[:4]) / (2 * np.pi), 2))
print("condition number: {:.4g}".format(np.linalg.cond(Kff)))
