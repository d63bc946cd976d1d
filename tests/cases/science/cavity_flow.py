# Lid-driven cavity in vorticity and stream function, in single precision.
import os

import numpy

n = 17
nu = 0.05
h = 1 / (n - 1)
dt = 0.01
psi = numpy.zeros((n, n), dtype=numpy.float32)
w = numpy.zeros_like(psi)
inner = numpy.s_[1:-1, 1:-1]


def neighbours(f):
    return f[1:-1, 2:], f[1:-1, :-2], f[2:, 1:-1], f[:-2, 1:-1]


history = []
for step in range(40):
    for sweep in range(5):
        psi[inner] = (sum(neighbours(psi)) + h * h * w[inner]) / 4
    w[-1, :] = -2 * psi[-2, :] / h**2 - 2 / h
    w[0, :] = -2 * psi[1, :] / h**2
    w[:, [0, -1]] = -2 * psi[:, [1, -2]] / h**2
    pe, pw, pn, ps = neighbours(psi)
    we, ww, wn, ws = neighbours(w)
    u, v = (pn - ps) / (2 * h), -(pe - pw) / (2 * h)
    change = dt * (nu * (we + ww + wn + ws - 4 * w[inner]) / h**2 - (u * (we - ww) + v * (wn - ws)) / (2 * h))
    w[inner] += change
    history.append(abs(change).max())

print("dtype", w.dtype, "eps", numpy.finfo(w.dtype).eps)
print("residuals", history[::13])
j, i = numpy.where(psi == psi.min())
print("vortex at", i * h, j * h, "strength", psi.min())
print("u on the centre line")
print(u[:, n // 2 - 1])
print("kinetic energy", 0.5 * (u * u + v * v).sum(dtype=numpy.float64) * h * h)

numpy.save("cavity_psi.npy", psi)
again = numpy.load("cavity_psi.npy")
print(os.path.getsize("cavity_psi.npy"), "bytes;", again.dtype, numpy.array_equal(again, psi))
os.remove("cavity_psi.npy")
print(numpy.flipud(again)[1:-1:4, 1:-1:4])
