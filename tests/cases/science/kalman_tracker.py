# Track a target from noisy positions with a Kalman filter and an RTS smoother.
import numpy as np
import numpy.linalg as la
import numpy.typing as npt

Matrix = npt.NDArray[np.float64]


class KalmanFilter:
    def __init__(self, F: Matrix, H: Matrix, Q: Matrix, R: Matrix) -> None:
        self.F, self.H, self.Q, self.R = F, H, Q, R
        self.x = np.zeros((F.shape[0], 1))
        self.P = np.eye(F.shape[0]) * 100
        self.loglik = 0.0

    def predict(self) -> None:
        self.x = self.F @ self.x
        self.P = self.F @ self.P @ self.F.T + self.Q

    def update(self, z: npt.ArrayLike) -> None:
        y = np.asarray(z).reshape(-1, 1) - self.H @ self.x
        S = la.multi_dot([self.H, self.P, self.H.T]) + self.R
        K = self.P @ self.H.T @ la.inv(S)
        self.x = self.x + K @ y
        self.P = (np.eye(4) - K @ self.H) @ self.P
        self.loglik -= 0.5 * ((y.T @ la.solve(S, y)).item() + la.slogdet(2 * np.pi * S)[1])


dt, steps = 0.5, 40
F = np.kron(np.array([[1, dt], [0, 1]]), np.eye(2))
G = np.vstack((0.5 * dt**2 * np.eye(2), dt * np.eye(2)))
R = np.array([[4.0, 1.0], [1.0, 2.0]])
kf = KalmanFilter(F, np.eye(2, 4), 0.09 * G @ G.T, R)

rng = np.random.default_rng(3)
truth = np.empty((steps, 4))
state = np.array([0.0, 0.0, 2.0, 1.0])
for k in range(steps):
    truth[k] = state = F.dot(state) + G.dot(0.3 * rng.standard_normal(2))
seen = truth[:, :2] + rng.standard_normal((steps, 2)) @ la.cholesky(R).T
seen[rng.random(steps) < 0.15] = np.nan

xs, Ps = [], []
for z in seen:
    kf.predict()
    if not np.isnan(z).any():
        kf.update(z)
    xs.append(kf.x.squeeze())
    Ps.append(kf.P)
xs, Ps = np.stack(xs), np.array(Ps)

smooth = xs.copy()
for k in reversed(range(steps - 1)):
    C = Ps[k] @ F.T @ la.pinv(F @ Ps[k] @ F.T + kf.Q)
    smooth[k] += C @ (smooth[k + 1] - F @ xs[k])

print("missed:", np.flatnonzero(np.isnan(seen[:, 0])).tolist())
for name, est in [("sensor", seen), ("filter", xs), ("smoother", smooth)]:
    print(name.ljust(9), np.sqrt(np.nanmean((est[:, :2] - truth[:, :2]) ** 2, axis=0)).round(4))
print(f"log-likelihood {kf.loglik:.4f}")
np.set_printoptions(formatter={"float": "{:8.4f}".format})
print(kf.P)
