# Explicit five-point heat diffusion on a square plate with one hot edge. Size: steps.
import sys

import numpy as np
from numba import njit

N = 200
ALPHA = 0.2


@njit
def make_plate():
    u = np.zeros((N, N))
    for i in range(N):
        for j in range(N):
            u[i, j] = (3 * i + 7 * j) % 20
    u[0] = 100.0
    return u


@njit
def step(u, new):
    for i in range(1, N - 1):
        for j in range(1, N - 1):
            around = u[i - 1, j] + u[i + 1, j] + u[i, j - 1] + u[i, j + 1]
            new[i, j] = u[i, j] + ALPHA * (around - 4.0 * u[i, j])


def main(steps):
    u = make_plate()
    new = make_plate()
    for _ in range(steps):
        step(u, new)
        u, new = new, u
    print(f"mean {u.sum() / (N * N):.9f} probe {u[5, N // 2]:.9f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
