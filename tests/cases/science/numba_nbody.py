# A small star cluster with softened gravity, in the style that Numba likes.
import math

import numba as nb
import numpy as np
from numba.experimental import jitclass

EPS2 = 0.05**2


@nb.jit(nopython=True)
def accelerations(pos, mass, acc):
    acc[:] = 0.0
    n = len(mass)
    pot = 0.0
    for i in range(n):
        for j in range(i + 1, n):
            r2 = EPS2
            for k in range(3):
                r2 += (pos[j, k] - pos[i, k]) ** 2
            inv = 1.0 / math.sqrt(r2)
            pot -= mass[i] * mass[j] * inv
            for k in range(3):
                pull = (pos[j, k] - pos[i, k]) * inv**3
                acc[i, k] += mass[j] * pull
                acc[j, k] -= mass[i] * pull
    return pot


@jitclass([("pos", nb.float64[:, :]), ("vel", nb.float64[:, :]), ("acc", nb.float64[:, ::1]), ("mass", nb.float64[:]), ("pot", nb.float64)])
class Cluster:
    def __init__(self, pos, vel, mass):
        self.pos = pos
        self.vel = vel
        self.mass = mass
        self.acc = np.zeros(pos.shape)
        self.pot = accelerations(pos, mass, self.acc)

    def advance(self, dt, steps):
        for _ in range(steps):
            self.vel += self.acc * (dt / 2)
            self.pos += self.vel * dt
            self.pot = accelerations(self.pos, self.mass, self.acc)
            self.vel += self.acc * (dt / 2)

    def kinetic(self):
        return 0.5 * np.sum(self.mass * np.sum(self.vel**2, axis=1))


np.random.seed(17)
N = 10
mass = np.random.lognormal(0, 0.5, N)
mass /= mass.sum()
pos = np.random.standard_normal((N, 3)) * 0.6
vel = np.random.standard_normal((N, 3)) * 0.3
vel -= np.average(vel, axis=0, weights=mass)
cluster = Cluster(pos, vel, mass)
for block in range(5):
    cluster.advance(0.02, 8)
    r = np.sqrt((cluster.pos**2).sum(axis=1))
    order = np.argsort(r)
    half = r[order][np.searchsorted(np.cumsum(mass[order]), 0.5)]
    K = cluster.kinetic()
    print("t=%.2f  E=%.7f  virial=%.4f  half-mass radius=%.4f" % (0.16 * (block + 1), K + cluster.pot, -2 * K / cluster.pot, half))
print(cluster.pos[:3].round(6))
