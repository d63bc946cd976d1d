# A star and four planets under gravity (G = 1), semi-implicit Euler. Size: steps.
import math
import sys

import numpy as np
from numba import njit


@njit
def advance(mass, pos, vel, dt):
    n = len(mass)
    for i in range(n):
        for j in range(i + 1, n):
            dx = pos[j, 0] - pos[i, 0]
            dy = pos[j, 1] - pos[i, 1]
            dz = pos[j, 2] - pos[i, 2]
            r2 = dx * dx + dy * dy + dz * dz
            scale = dt / (r2 * math.sqrt(r2))
            pull_i = mass[j] * scale
            pull_j = mass[i] * scale
            vel[i, 0] += dx * pull_i
            vel[i, 1] += dy * pull_i
            vel[i, 2] += dz * pull_i
            vel[j, 0] -= dx * pull_j
            vel[j, 1] -= dy * pull_j
            vel[j, 2] -= dz * pull_j
    for i in range(n):
        pos[i, 0] += dt * vel[i, 0]
        pos[i, 1] += dt * vel[i, 1]
        pos[i, 2] += dt * vel[i, 2]


@njit
def simulate(mass, pos, vel, steps):
    for _ in range(steps):
        advance(mass, pos, vel, 0.001)


@njit
def energy(mass, pos, vel):
    e = 0.0
    for i in range(len(mass)):
        vx, vy, vz = vel[i]
        e += 0.5 * mass[i] * (vx * vx + vy * vy + vz * vz)
        for j in range(i + 1, len(mass)):
            dx = pos[j, 0] - pos[i, 0]
            dy = pos[j, 1] - pos[i, 1]
            dz = pos[j, 2] - pos[i, 2]
            e -= mass[i] * mass[j] / math.sqrt(dx * dx + dy * dy + dz * dz)
    return e


def main(steps):
    mass = np.array([100.0, 0.02, 0.05, 0.04, 0.08])
    pos = np.array([[0.0, 0.0, 0.0], [4.0, 0.0, 0.1], [0.0, 9.0, -0.2], [-16.0, 0.0, 0.3], [0.0, -25.0, -0.4]])
    vel = np.array([[0.0, 0.0, 0.0], [0.0, 5.0, 0.1], [-3.3, 0.0, 0.05], [0.0, -2.5, -0.1], [2.0, 0.0, 0.02]])
    print(f"energy before {energy(mass, pos, vel):.9f}")
    simulate(mass, pos, vel, steps)
    print(f"energy after {energy(mass, pos, vel):.9f}")
    x, y, z = pos[1]
    print(f"inner planet {x:.9f} {y:.9f} {z:.9f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
