# 2D Ising model, Metropolis algorithm (computational physics, homework 6)
import numpy as np
from numpy.random import rand, randint

np.random.seed(42)
L = 6


def initialstate(L):
    return 2 * randint(2, size=(L, L)) - 1


def mcmove(config, beta):
    for _ in range(L * L):
        a = randint(0, L)
        b = randint(0, L)
        s = config[a, b]
        nb = config[(a + 1) % L, b] + config[a, (b + 1) % L] + config[a - 1, b] + config[a][b - 1]
        cost = 2 * s * nb
        if cost <= 0 or rand() < np.exp(-cost * beta):
            config[a, b] *= -1


def calc_energy(config):
    return -np.sum(config * (np.roll(config, 1, axis=0) + np.roll(config, 1, axis=1)))


T = np.array([1.5, 2.27, 3.5])
E, M, C, X = (np.zeros_like(T) for _ in range(4))
for k, temp in enumerate(T):
    config = initialstate(L)
    for i in range(8):
        mcmove(config, 1 / temp)
    es, ms = [], []
    for i in range(16):
        mcmove(config, 1 / temp)
        es.append(calc_energy(config))
        ms.append(abs(config.sum()))
    E[k] = np.mean(es) / L**2
    M[k] = np.mean(ms) / L**2
    C[k] = np.var(es) / (temp * L) ** 2
    X[k] = np.var(ms) / (temp * L**2)
    print("T =", temp, "last energies", es[-3:])

print(np.column_stack((T, E, M, C, X)))
print("peak of the specific heat at T =", T[np.argmax(C)])
print(config)
for row in config:
    print("".join("+" if s > 0 else "." for s in row))
