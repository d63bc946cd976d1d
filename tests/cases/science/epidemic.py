# An SEIR model with three age groups, and Gillespie runs of a small outbreak.
import numpy as np

contacts = np.array([[9.0, 4.0, 1.0], [3.0, 7.0, 1.5], [1.0, 2.5, 3.0]])
population = np.array([20_000, 55_000, 25_000])
beta, sigma, gamma = 0.04, 1 / 4, 1 / 6

ngm = beta / gamma * contacts * population[:, None] / population
print("R0 = %.4f" % max(np.linalg.eigvals(ngm).real))


def deriv(t, y):
    S, E, I, R = y.reshape(4, 3)
    distancing = 0.6 if 40 <= t < 70 else 1.0
    new = distancing * beta * S * contacts.dot(I / population)
    return np.ravel([-new, new - sigma * E, sigma * E - gamma * I, gamma * I])


def heun(f, y0, ts):
    ys = np.zeros((len(ts), len(y0)))
    ys[0] = y0
    for n, h in enumerate(np.ediff1d(ts)):
        k = f(ts[n], ys[n])
        ys[n + 1] = ys[n] + h / 2 * (k + f(ts[n + 1], ys[n] + h * k))
    return ys


days = np.arange(0, 181)
sol = heun(deriv, np.concatenate([population - 10, [0] * 3, [10] * 3, np.zeros(3)]), days)
S, E, I, R = np.hsplit(sol, 4)
print("peak day by group:", days[I.argmax(axis=0)], "peak load:", I.max(axis=0).astype(int))
print("attack rate (%):", (100 * R[-1] / population).round(1))
weekly = np.add.reduceat(-np.diff(S.sum(1)), np.arange(0, 180, 7))
print("weekly cases:", np.rint(weekly).astype(np.int64))

np.random.seed(2020)
moves = np.array([[-1, 1, 0], [0, -1, 1]])
sizes, lengths = [], []
for run in range(12):
    state, t = np.array([24, 1, 0]), 0
    while state[1]:
        rates = np.array([0.5 * state[0] * state[1] / 25, 0.2 * state[1]])
        t += np.random.exponential(1 / rates.sum())
        state += moves[np.random.choice(2, p=rates / rates.sum())]
    sizes.append(state[2])
    lengths.append(t)
print("final sizes:", np.array(sizes))
print(f"died out early: {np.mean(np.less(sizes, 5)):.0%}, median length {np.median(lengths):.2f} days")
