# Molecular dynamics of a Lennard-Jones fluid in reduced units.
import itertools
from dataclasses import dataclass, field

import numpy as np


@dataclass
class System:
    pos: np.ndarray
    vel: np.ndarray
    box: float
    cutoff: float = 2.5
    force: np.ndarray = field(init=False, repr=False)

    def __post_init__(self):
        self.force, self.potential = self.forces()

    def separations(self):
        d = self.pos[:, np.newaxis, :] - self.pos[np.newaxis, :, :]
        return d - self.box * np.rint(d / self.box)

    def forces(self):
        d = self.separations()
        r2 = np.einsum("ijk,ijk->ij", d, d)
        np.fill_diagonal(r2, np.inf)
        inv6 = np.where(r2 < self.cutoff**2, r2**-3, 0.0)
        f = (24 * inv6 * (2 * inv6 - 1) / r2)[..., None] * d
        return f.sum(axis=1), 2 * np.sum(inv6 * (inv6 - 1))

    @property
    def kinetic(self):
        return 0.5 * (self.vel**2).sum()

    def step(self, dt):
        self.vel += 0.5 * dt * self.force
        self.pos += dt * self.vel
        self.pos %= self.box
        self.force, self.potential = self.forces()
        self.vel += 0.5 * dt * self.force


def fcc(cells, box):
    basis = np.array([[0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]])
    corners = np.array(list(itertools.product(range(cells), repeat=3)))
    return (corners[:, None] + basis).reshape(-1, 3) * box / cells


rng = np.random.default_rng(2024)
box = np.cbrt(32 / 0.8)
vel = rng.normal(scale=np.sqrt(1.2), size=(32, 3))
vel -= vel.mean(axis=0)
md = System(fcc(2, box), vel, box, cutoff=box / 2 - 0.05)
print("step   kinetic  potential      total")
for n in range(31):
    if n % 6 == 0:
        print("{:4d} {:9.4f} {:10.4f} {:10.4f}".format(n, md.kinetic, md.potential, md.kinetic + md.potential))
    md.step(0.005)
print("momentum conserved:", np.allclose(md.vel.sum(0), 0))
r = np.linalg.norm(md.separations(), axis=-1)[np.triu_indices(32, k=1)]
counts, edges = np.histogram(r, bins=8, range=(0.8, box / 2))
shell = 4 / 3 * np.pi * np.diff(edges**3)
print("pairs", counts)
print("g(r) ", np.round(counts / shell / (0.8 * 16), 3))
