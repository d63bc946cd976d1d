# Newton, Nelder-Mead and a particle swarm on standard test functions.
import numpy as np


def rosen(x):
    return sum(100.0 * (x[1:] - x[:-1] ** 2.0) ** 2.0 + (1 - x[:-1]) ** 2.0)


def rastrigin(x):
    x = np.atleast_2d(x)
    return 10 * x.shape[1] + (x * x - 10 * np.cos(2 * np.pi * x)).sum(axis=1)


def newton(x):
    for k in range(1, 50):
        a, b = x
        g = np.array([-400 * a * (b - a * a) - 2 * (1 - a), 200 * (b - a * a)])
        if np.linalg.norm(g) < 1e-6:
            return x, k
        d = -np.linalg.solve([[1200 * a * a - 400 * b + 2, -400 * a], [-400 * a, 200]], g)
        t = 1.0
        while rosen(x + t * d) > rosen(x) + 1e-4 * t * np.inner(g, d):
            t *= 0.5
        x = x + t * d


def nelder_mead(f, x0, iters):
    simplex = np.vstack([x0, x0 + 0.5 * np.eye(len(x0))])
    for _ in range(iters):
        values = np.apply_along_axis(f, 1, simplex)
        order = values.argsort(kind="stable")
        simplex, values = simplex[order], values[order]
        centre = np.mean(simplex[:-1], 0)
        trial = centre + (centre - simplex[-1])
        if f(trial) < values[0]:
            simplex[-1] = min(trial, centre + 2 * (trial - centre), key=f)
        elif f(trial) < values[-2]:
            simplex[-1] = trial
        elif f(inside := (centre + simplex[-1]) / 2) < values[-1]:
            simplex[-1] = inside
        else:
            simplex[1:] = (simplex[1:] + simplex[0]) / 2
    return simplex[0]


def swarm(f, dim, size=20, iters=40, seed=8):
    rng = np.random.Generator(np.random.PCG64(seed))
    x = rng.uniform(-5.12, 5.12, (size, dim))
    v = np.zeros_like(x)
    best, score = x.copy(), np.full(size, np.inf)
    for _ in range(iters):
        now = f(x)
        better = now < score
        best[better], score[better] = x[better], now[better]
        r1, r2 = rng.random((2, size, dim))
        v = 0.6 * v + 1.5 * r1 * (best - x) + 1.5 * r2 * (best[score.argmin()] - x)
        np.clip(x + v, -5.12, 5.12, out=x)
    return best[np.argmin(score)], score.min()


x, k = newton(np.array([-1.2, 1.0]))
print("Newton:", x.round(5), "in", k, "steps")
x = nelder_mead(rosen, np.array([-1.2, 1.0]), 60)
print("Nelder-Mead:", x, "f = %.4e" % rosen(x))
x, value = swarm(rastrigin, 2)
print("swarm:", x, f"f = {value:.6f}")
