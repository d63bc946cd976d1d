# Sod's shock tube: finite volumes, minmod slopes and the Rusanov flux.
import numpy as np

gamma = 1.4


def primitive(U):
    rho, mom, E = U
    u = mom / rho
    return rho, u, (gamma - 1) * (E - 0.5 * rho * u**2)


def flux(U):
    rho, u, p = primitive(U)
    return np.array([rho * u, rho * u**2 + p, u * (U[2] + p)]), np.abs(u) + np.sqrt(gamma * p / rho)


def minmod(a, b):
    return 0.5 * (np.sign(a) + np.sign(b)) * np.minimum(np.fabs(a), np.fabs(b))


def rhs(U, dx):
    G = np.pad(U, ((0, 0), (2, 2)), "edge")
    d = np.diff(G, axis=1)
    slope = minmod(d[:, :-1], d[:, 1:])
    left = (G[:, 1:-1] + slope / 2)[:, :-1]
    right = (G[:, 1:-1] - slope / 2)[:, 1:]
    (fl, sl), (fr, sr) = flux(left), flux(right)
    F = 0.5 * (fl + fr) - 0.5 * np.maximum(sl, sr) * (right - left)
    return -np.diff(F) / dx


def main(nx=60, t_end=0.2, cfl=0.6):
    dx = 1.0 / nx
    x = (np.arange(nx) + 0.5) * dx
    U = np.zeros((3, nx))
    U[0] = np.where(x < 0.5, 1.0, 0.125)
    U[2] = np.piecewise(x, [x < 0.5, x >= 0.5], [1.0, 0.1]) / (gamma - 1)
    t, steps = 0.0, 0
    while t < t_end:
        dt = min(cfl * dx / np.amax(flux(U)[1]), t_end - t)
        U1 = U + dt * rhs(U, dx)
        U = 0.5 * (U + U1 + dt * rhs(U1, dx))
        t += dt
        steps += 1
        assert np.all(U[0] > 0), "negative density"
    rho, u, p = primitive(U)
    print(steps, "steps to t =", t)
    print("totals:", U.sum(axis=1) * dx)
    print("shock near x =", x[40:][np.argmin(np.gradient(p, x)[40:])])
    probes = [0.1, 0.4, 0.6, 0.8, 0.95]
    for name, q in dict(rho=rho, u=u, p=p).items():
        print(f"{name:>4}", np.interp(probes, x, q))


if __name__ == "__main__":
    main()
