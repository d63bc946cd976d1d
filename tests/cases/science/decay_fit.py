# Lab report: fit a radioactive decay with background, by Levenberg-Marquardt.
import os

import numpy as np

rng = np.random.default_rng(11)
t = np.arange(0, 60, 2.0)
counts = rng.poisson(900 * np.exp(-t / 12.5) + 40)
np.savetxt("decay_counts.csv", np.transpose([t, counts]), delimiter=",", fmt=["%.1f", "%d"], header="time,counts")
with open("decay_counts.csv") as fh:
    print(fh.read().splitlines()[:3])
t, y = np.loadtxt("decay_counts.csv", delimiter=",", unpack=True)
os.remove("decay_counts.csv")
sigma = np.sqrt(y)


def model(p, t):
    A, tau, B = p
    return A * np.exp(-t / tau) + B


def jacobian(p, t):
    e = np.exp(-t / p[1])
    return np.array([e, p[0] * t * e / p[1] ** 2, np.ones_like(t)]).T


def chi2(p):
    return np.sum(np.square((y - model(p, t)) / sigma))


(slope, intercept), cov = np.polyfit(t[:10], np.log(y[:10]), 1, w=sigma[:10], cov=True)
print("log-linear guess: tau = %.3f +- %.3f" % (-1 / slope, np.sqrt(cov[0, 0]) / slope**2))

p = np.array([np.exp(intercept), -1 / slope, 0])
lam = 1e-2
for it in range(20):
    J = jacobian(p, t) / sigma[:, None]
    H = J.T.dot(J)
    step = np.linalg.solve(H + lam * np.diag(np.diag(H)), J.T @ ((y - model(p, t)) / sigma))
    gain = chi2(p) - chi2(p + step)
    if abs(gain) < 1e-6:
        break
    if gain > 0:
        p += step
        lam /= 10
    else:
        lam *= 10
    print(f"  {it}: chi2 = {chi2(p):.4f}")

cov = np.linalg.inv(H)
err = np.sqrt(cov.diagonal())
for name, value, e in zip(["A", "tau", "B"], p, err):
    print(f"{name:4}= {value:8.3f} +/- {e:.3f}")
print("half-life", round(p[1] * np.log(2), 3), " chi2/dof", round(chi2(p) / (y.size - p.size), 3))
print((cov / np.outer(err, err)).round(3))
print("outliers at t =", t[abs(y - model(p, t)) > 1.5 * sigma])
