# Steady heat conduction in a square plate: Jacobi, Gauss-Seidel and SOR compared.
import numpy as np

N = 10
TOL = 1e-2


def make_plate():
    T = np.zeros((N, N))
    T[0, :] = 100.0
    T[:, 0] = np.linspace(100, 0, N)
    T[:, -1] = 25
    return T


def jacobi(T):
    for it in range(1, 1000):
        old = T.copy()
        T[1:-1, 1:-1] = 0.25 * (old[2:, 1:-1] + old[:-2, 1:-1] + old[1:-1, 2:] + old[1:-1, :-2])
        if np.max(np.abs(T - old)) < TOL:
            break
    return it


def sor(T, omega):
    ny, nx = T.shape
    it = 0
    change = np.inf
    while change > TOL:
        change = 0.0
        for i in range(1, ny - 1):
            for j in range(1, nx - 1):
                delta = omega * ((T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1]) / 4 - T[i, j])
                T[i, j] += delta
                change = max(change, abs(delta))
        it += 1
    return it


A, B, C = make_plate(), make_plate(), make_plate()
best = round(2 / (1 + np.sin(np.pi / N)), 3)
print("Jacobi      :", jacobi(A), "sweeps")
print("Gauss-Seidel:", sor(B, 1.0), "sweeps")
print("SOR (w=%s): %d sweeps" % (best, sor(C, best)))
print("agree:", np.allclose(A, C, atol=0.5), np.allclose(B, C, atol=1e-6))
np.set_printoptions(precision=2, suppress=True, linewidth=100)
print(C)
qy, qx = np.gradient(-C, 0.1)
flux = np.hypot(qx, qy)
where = np.unravel_index(flux.argmax(), flux.shape)
print("largest flux", round(flux.max(), 3), "at", where)
print("mean of each row", C.mean(axis=1))
