# Bound states of a double well by finite differences, and tunnelling by the split-step method.
import numpy as np

N, L = 64, 10.0
x = np.linspace(-L / 2, L / 2, N, endpoint=False)
dx = x[1] - x[0]
V = 0.25 * (x**2 - 3) ** 2

D2 = (np.diag(np.ones(N - 1), 1) + np.diag(np.ones(N - 1), -1) - 2 * np.identity(N)) / dx**2
H = -0.5 * D2 + np.diag(V)
E, vecs = np.linalg.eigh(H)
states = vecs.T / np.sqrt(dx)
print("levels:", np.round(E[:5], 5))
print("splitting: %.5e" % (E[1] - E[0]))
for n, psi in enumerate(states[:3]):
    body = psi[np.abs(psi) > 1e-4]
    nodes = np.sum(np.sign(body[1:]) != np.sign(body[:-1]))
    print(f"n={n} nodes={nodes} <x^2>={np.trapezoid(x**2 * psi**2, x):.5f}")
print("dipole |<0|x|1>| = {:.5f}".format(abs(np.sum(states[0] * x * states[1]) * dx)))

psi = np.exp(-((x + np.sqrt(3)) ** 2) + 0.5j * x).astype(complex)
psi /= np.sqrt(np.vdot(psi, psi).real * dx)
start = psi.copy()
weights = np.abs(states @ psi * dx) ** 2
print("weights:", weights[:4].round(4), "mean energy", round(np.average(E, weights=weights), 4))

k = 2 * np.pi * np.fft.fftfreq(N, d=dx)
dt = 0.05
half = np.exp(-0.5j * V * dt)
drift = np.exp(-1j * k**2 / 2 * dt)
for step in range(1, 161):
    psi = half * np.fft.ifft(drift * np.fft.fft(half * psi))
    if step % 40 == 0:
        density = (psi * np.conj(psi)).real
        overlap = start.conj() @ psi * dx
        print(f"t={step * dt:4.1f} norm={density.sum() * dx:.8f} right={density[x > 0].sum() * dx:.5f} overlap={overlap:.4f}")

momentum = np.fft.fftshift(np.abs(np.fft.fft(psi, norm="ortho")) ** 2) * dx
print("momentum distribution:", momentum[N // 2 - 3 : N // 2 + 4].round(4))
print(np.round(psi[20:23], 4))
