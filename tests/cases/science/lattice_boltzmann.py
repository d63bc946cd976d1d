# D2Q9 flow past a cylinder, BGK collisions and bounce-back.
import numpy as np

Nx, Ny, tau, Nt = 24, 10, 0.7, 24
cxs = np.array([0, 0, 1, 1, 1, 0, -1, -1, -1])
cys = np.array([0, 1, 1, 0, -1, -1, -1, 0, 1])
weights = np.array([4 / 9] + [1 / 9, 1 / 36] * 4)
opposite = [0, 5, 6, 7, 8, 1, 2, 3, 4]

np.random.seed(7)
X, Y = np.meshgrid(range(Nx), range(Ny))
cylinder = (X - Nx / 4) ** 2 + (Y - Ny / 2) ** 2 < (Ny / 4) ** 2
F = np.ones((Ny, Nx, 9)) * weights * (1 + 0.01 * np.random.randn(Ny, Nx, 9))
F[:, :, 3] += 0.05 * (1 + 0.2 * np.cos(2 * np.pi * X / Nx * 4))
F /= np.sum(F, 2, keepdims=True)
mass0 = F.sum()

for it in range(Nt):
    for i, cx, cy in zip(np.arange(9), cxs, cys):
        F[:, :, i] = np.roll(F[:, :, i], (cy, cx), axis=(0, 1))
    wall = F[cylinder, :][:, opposite]

    rho = np.sum(F, 2)
    ux = np.sum(F * cxs, 2) / rho
    uy = np.tensordot(F, cys, axes=([2], [0])) / rho

    cu = 3 * (np.multiply.outer(ux, cxs) + np.multiply.outer(uy, cys))
    usq = np.expand_dims(ux**2 + uy**2, -1)
    Feq = rho[..., None] * weights * (1 + cu + cu**2 / 2 - 1.5 * usq)
    F += -(1.0 / tau) * (F - Feq)
    F[cylinder, :] = wall

    if it % 8 == 7:
        print(f"step {it + 1:3d}  mean ux {ux[~cylinder].mean():.6f}  rho in [{rho.min():.5f}, {rho.max():.5f}]")

ux[cylinder] = uy[cylinder] = 0
curl = (np.roll(ux, -1, 0) - np.roll(ux, 1, 0)) - (np.roll(uy, -1, 1) - np.roll(uy, 1, 1))
curl[cylinder] = np.nan
print("solid cells:", np.count_nonzero(cylinder), "mass kept:", np.isclose(F.sum(), mass0))
print("vorticity: %.5f to %.5f" % (np.nanmin(curl), np.nanmax(curl)))
with np.printoptions(precision=4, suppress=True):
    print("wake", ux[:, Nx // 2])
    print(curl[2:6, 2:7])
