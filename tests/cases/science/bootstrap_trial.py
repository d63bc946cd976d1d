# Does the treatment lower blood pressure? Summary statistics, a bootstrap and a permutation test.
import math

import numpy as np

rng = np.random.default_rng(seed=314)
control = rng.normal(140, 12, 28).round(1)
treated = np.round(rng.normal(loc=131, scale=14, size=25), 1)
treated[3] = 188.0


def describe(name, x):
    q1, q2, q3 = np.percentile(x, [25, 50, 75])
    z = (x - x.mean()) / x.std()
    print(f"{name}: n={x.size} mean={x.mean():.2f} sd={x.std(ddof=1):.2f} median={q2} range={np.ptp(x):.1f}")
    print(f"   skew={np.mean(z**3):.3f} kurtosis={np.mean(z**4) - 3:.3f} MAD={np.median(abs(x - q2)):.2f}")
    print("   outliers:", x[np.logical_or(x < q1 - 1.5 * (q3 - q1), x > q3 + 1.5 * (q3 - q1))])


describe("control", control)
describe("treated", treated)

diff = treated.mean() - control.mean()
se = math.sqrt(np.var(treated, ddof=1) / len(treated) + np.var(control, ddof=1) / len(control))
print("difference", round(diff, 3), "Welch t", round(diff / se, 3))

boot = rng.choice(treated, size=(400, len(treated))).mean(axis=1)
boot -= control[rng.integers(0, len(control), (400, len(control)))].mean(axis=1)
print("95% interval:", np.quantile(boot, [0.025, 0.975]))

pooled = np.append(control, treated)
extreme = 0
for _ in range(200):
    rng.shuffle(pooled)
    extreme += abs(pooled[28:].mean() - pooled[:28].mean()) >= abs(diff)
print("permutation p =", (extreme + 1) / 201, repr(extreme))

grid = np.sort(pooled)
cdf = [np.searchsorted(np.sort(s), grid, side="right") / s.size for s in (control, treated)]
print("KS statistic %.4f" % np.abs(np.subtract(*cdf)).max())
stage = np.digitize(treated, [120, 130, 140, 160])
print(dict(zip(*np.unique(stage, return_counts=True))))
hist, edges = np.histogram(boot, bins="sturges")
for lo, n in zip(edges, hist):
    print(f"{lo:7.2f} {'#' * (n // 4)}")
