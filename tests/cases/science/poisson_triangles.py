# P1 finite elements for -laplace(u) = f on the unit square, with a convergence study.
import numpy as np


def mesh(n):
    y, x = np.mgrid[0 : 1 : (n + 1) * 1j, 0 : 1 : (n + 1) * 1j]
    points = np.c_[x.ravel(), y.ravel()]
    idx = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
    a, b, c, d = (q.flatten() for q in (idx[:-1, :-1], idx[:-1, 1:], idx[1:, 1:], idx[1:, :-1]))
    return points, np.vstack([np.stack([a, b, c], axis=1), np.stack([a, c, d], axis=1)])


def exact(p):
    return np.prod(np.sin(np.pi * p), axis=-1)


def solve(n):
    points, tris = mesh(n)
    corners = points[tris]
    J = np.swapaxes(corners[:, 1:] - corners[:, :1], 1, 2)
    area = np.abs(np.linalg.det(J)) / 2
    grads = np.array([[-1.0, -1], [1, 0], [0, 1]]) @ np.linalg.inv(J)
    local = np.einsum("e,eik,ejk->eij", area, grads, grads)

    A = np.zeros((len(points),) * 2)
    np.add.at(A, (tris[:, :, None], tris[:, None, :]), local)
    load = 2 * np.pi**2 * exact(corners.mean(axis=1)) * area / 3
    b = np.bincount(tris.ravel(), weights=np.repeat(load, 3), minlength=len(points))

    edge = np.any(np.isclose(points, 0) | np.isclose(points, 1), axis=1)
    (inner,) = np.nonzero(~edge)
    u = np.zeros_like(b)
    u[inner] = np.linalg.solve(A[np.ix_(inner, inner)], b[inner])
    return points, tris, u


sizes = np.array([2, 4, 8])
errors = np.empty(len(sizes))
for k, n in enumerate(sizes):
    points, tris, u = solve(n)
    errors[k] = np.linalg.norm(u - exact(points), np.inf)
    print(f"n={n}: {points.shape[0]} nodes, {len(tris)} triangles, max error {errors[k]:.4e}")
print("orders:", np.round(np.log2(errors[:-1] / errors[1:]), 3))
sides = np.sort(tris[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
unique, count = np.unique(sides, axis=0, return_counts=True)
print(len(unique), "edges,", (count == 1).sum(), "on the boundary")
print(np.array2string(u.reshape(9, 9)[::2, ::2], precision=4, separator=", "))
