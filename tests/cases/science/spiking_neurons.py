# A Hodgkin-Huxley neuron, then a small network of leaky integrate-and-fire cells.
import numpy as np


class HodgkinHuxley(object):
    g = np.array([120.0, 36.0, 0.3])
    E = np.array([50.0, -77.0, -54.387])

    @staticmethod
    def rates(V):
        alpha = (0.1 * (V + 40) / -np.expm1(-(V + 40) / 10), 0.07 * np.exp(-(V + 65) / 20), 0.01 * (V + 55) / (1 - np.exp(-(V + 55) / 10)))
        beta = (4 * np.exp(-(V + 65) / 18), 1 / (1 + np.exp(-(V + 35) / 10)), 0.125 * np.exp(-(V + 65) / 80))
        return np.array(alpha), np.array(beta)

    def run(self, current, dt):
        V = np.empty_like(current)
        V[0] = -65
        a, b = self.rates(V[0])
        gates = a / (a + b)
        for i in range(len(V) - 1):
            a, b = self.rates(V[i])
            gates += (a / (a + b) - gates) * (1 - np.exp(-dt * (a + b)))
            m, h, n = gates
            g = self.g * [m**3 * h, n**4, 1]
            V[i + 1] = (V[i] + dt * (current[i] + g @ self.E)) / (1 + dt * g.sum())
        return V


t = np.arange(0, 30, 0.1)
V = HodgkinHuxley().run(12 * np.heaviside(t - 2, 1), 0.1)
up = np.nonzero(np.logical_and(V[:-1] < 0, V[1:] >= 0))[0]
print("spikes at", t[up], "ms; peak %.3f mV, trough %.3f mV" % (V.max(), V.min()))

np.random.seed(9)
N, steps = 20, 200
W = np.random.rand(N, N) * (np.random.rand(N, N) < 0.25) * 0.12
W[:, 16:] *= -3
np.fill_diagonal(W, 0)
drive = np.random.uniform(1.0, 1.6, size=N)
v = np.zeros(N)
wait = np.zeros(N, dtype=int)
raster = np.zeros((steps, N), dtype=bool)
for k in range(1, steps):
    active = wait == 0
    v[active] += ((drive - v) / 15 + W[:, raster[k - 1]].sum(axis=1))[active]
    wait[~active] -= 1
    raster[k] = fired = v >= 1
    v[fired], wait[fired] = 0, 3
print("spike counts", raster.sum(axis=0))
gaps = np.concatenate([np.diff(np.flatnonzero(train)) for train in raster.T])
print(f"intervals: mean {gaps.mean():.2f}, CV {gaps.std() / gaps.mean():.3f}")
print("population rate", raster.reshape(10, -1).mean(axis=1) * 1000)
print("drive against rate: r = %.4f" % np.corrcoef(drive, raster.sum(0))[0, 1])
