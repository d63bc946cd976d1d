"""An eccentric orbit with three integrators, checked against Kepler's equation."""
import numpy as np
from numpy.linalg import norm

GM = 4 * np.pi**2


def accel(r):
    return -GM * r / norm(r) ** 3


def euler_cromer(r, v, dt):
    v = v + accel(r) * dt
    return r + v * dt, v


def leapfrog(r, v, dt):
    half = v + 0.5 * dt * accel(r)
    r = r + dt * half
    return r, half + 0.5 * dt * accel(r)


def rk4(r, v, dt):
    def f(s):
        return np.concatenate((s[3:], accel(s[:3])))

    s = np.hstack([r, v])
    k1 = f(s)
    k2 = f(s + dt / 2 * k1)
    k3 = f(s + dt / 2 * k2)
    k4 = f(s + dt * k3)
    return np.split(s + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4), 2)


def energy(r, v):
    return 0.5 * np.dot(v, v) - GM / np.sqrt(r @ r)


e, tilt = 0.4, np.radians(20)
r0 = np.array([1 - e, 0, 0])
v0 = np.sqrt(GM * (1 + e) / (1 - e)) * np.array([0, np.cos(tilt), np.sin(tilt)])
times, dt = np.linspace(0, 0.7, 141, retstep=True)

M = 2 * np.pi * times
E = M.copy()
for _ in range(8):
    E -= (E - e * np.sin(E) - M) / (1 - e * np.cos(E))
exact = 1 - e * np.cos(E)

for step in (euler_cromer, leapfrog, rk4):
    r, v = r0, v0
    path = [r]
    for t in times[1:]:
        r, v = step(r, v, dt)
        path.append(r)
    path = np.array(path)
    err = np.abs(norm(path, axis=1) - exact).max()
    print(f"{step.__name__:>12}: dE/E = {energy(r, v) / energy(r0, v0) - 1:+.3e}, radius error {err:.3e}")
    print("   r =", r.round(5), " |L| =", f"{norm(np.cross(r, v)):.6f}")
print("true anomaly:", np.degrees(np.unwrap(np.arctan2(path[::28, 1] / np.cos(tilt), path[::28, 0]))).round(2))
