# Principal components, k-means and nearest neighbours on synthetic measurements.
import numpy as np

rs = np.random.RandomState(4)
centres = np.array([[5.0, 3.4, 1.5, 0.2], [5.9, 2.8, 4.3, 1.3], [6.6, 3.0, 5.6, 2.0]])
labels = np.repeat(np.arange(3), 25)
data = centres[labels] + rs.randn(75, 4) * [0.45, 0.3, 0.4, 0.2]

Z = (data - np.mean(data, axis=0)) / np.std(data, axis=0)
print("correlations\n", np.corrcoef(data, rowvar=False).round(3))
U, s, Vt = np.linalg.svd(Z, full_matrices=False)
Vt *= np.sign(Vt[np.arange(4), np.abs(Vt).argmax(axis=1)])[:, np.newaxis]
print("explained", np.round(np.cumsum(s**2) / np.sum(s**2), 4))
print("same from the covariance:", np.allclose(np.sort(np.linalg.eig(np.cov(Z.T))[0])[::-1], s**2 / 74))
print("loadings\n", Vt[:2].round(3))
scores = Z @ Vt[:2].T


def sqdist(a, b):
    return np.sum((a[:, None, :] - b[None, :, :]) ** 2, axis=2)


def kmeans(X, k):
    means = X[rs.choice(len(X), k, replace=False)]
    while True:
        owner = sqdist(X, means).argmin(axis=1)
        new = np.array([X[owner == j].mean(axis=0) for j in range(k)])
        if np.allclose(new, means):
            return means, owner, sqdist(X, means).min(axis=1).sum()
        means = new


for k in (2, 3, 4):
    means, owner, inertia = kmeans(scores, k)
    print(f"k={k} inertia={inertia:8.3f} sizes={np.bincount(owner)}")
print(means[np.lexsort(means.T[::-1])].round(3))

order = np.arange(75)
rs.shuffle(order)
train, test = order[:50], order[50:]
near = np.argpartition(sqdist(Z[test], Z[train]), 5, axis=1)[:, :5]
guess = np.array([np.bincount(votes).argmax() for votes in np.take(labels[train], near)])
print("5-NN accuracy:", (guess == labels[test]).mean())
coef, residual, rank, _ = np.linalg.lstsq(np.hstack([np.ones((75, 1)), data[:, :3]]), data[:, 3], rcond=None)
print("regression", coef.round(4), residual.round(4), rank)
