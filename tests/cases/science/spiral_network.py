"""A two-layer network that learns three spirals, trained with Adam."""
import os

import numpy as np

np.random.seed(1)


def spirals(n, classes):
    X = np.zeros((n * classes, 2))
    y = np.zeros(n * classes, dtype="uint8")
    for j in range(classes):
        ix = range(n * j, n * (j + 1))
        r = np.linspace(0.1, 1, n)
        t = np.linspace(j * 2.1, j * 2.1 + 3, n) + np.random.randn(n) * 0.15
        X[ix] = np.c_[r * np.sin(t), r * np.cos(t)]
        y[ix] = j
    return X, y


class Network:
    def __init__(self, *sizes):
        self.params = {}
        for k, (a, b) in enumerate(zip(sizes, sizes[1:]), 1):
            self.params[f"W{k}"] = np.random.randn(a, b) * np.sqrt(2.0 / a)
            self.params[f"b{k}"] = np.zeros((1, b))

    def forward(self, X):
        p = self.params
        self.hidden = np.tanh(np.dot(X, p["W1"]) + p["b1"])
        z = self.hidden @ p["W2"] + p["b2"]
        e = np.exp(z - z.max(axis=1, keepdims=True))
        return e / np.sum(e, axis=1, keepdims=True)

    def gradients(self, X, y):
        dz = (self.forward(X) - np.eye(3)[y]) / len(X)
        dh = dz @ self.params["W2"].T * (1 - np.power(self.hidden, 2))
        return {"W1": X.T @ dh, "b1": dh.sum(0), "W2": self.hidden.T @ dz, "b2": dz.sum(0)}


X, y = spirals(20, 3)
net = Network(2, 10, 3)
m = {k: np.zeros_like(v) for k, v in net.params.items()}
v = {k: np.zeros_like(v) for k, v in net.params.items()}
step = 0
for epoch in range(30):
    for batch in np.array_split(np.random.permutation(len(X)), 2):
        step += 1
        for k, g in net.gradients(X[batch], y[batch]).items():
            m[k] = 0.9 * m[k] + 0.1 * g
            v[k] = 0.999 * v[k] + 0.001 * g**2
            net.params[k] -= 0.1 * m[k] / (1 - 0.9**step) / (np.sqrt(v[k] / (1 - 0.999**step)) + 1e-8)
    if epoch % 6 == 5:
        probs = net.forward(X)
        loss = -np.log(np.clip(probs[np.arange(len(y)), y], 1e-12, None)).mean()
        print(f"epoch {epoch + 1:2}: loss {loss:.4f}, accuracy {np.mean(probs.argmax(1) == y):.1%}")

np.savez("spiral_weights.npz", **net.params)
copy = Network(2, 10, 3)
with np.load("spiral_weights.npz") as saved:
    print({name: saved[name].shape for name in saved.files})
    copy.params = dict(saved)
os.remove("spiral_weights.npz")
confusion = np.zeros((3, 3), int)
for truth, guess in zip(y, np.argmax(copy.forward(X), axis=1)):
    confusion[truth, guess] += 1
print(confusion, np.trace(confusion) / confusion.sum())
