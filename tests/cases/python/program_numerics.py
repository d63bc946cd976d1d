from math import *


def simpson(f, a, b, n=200):
    h = (b - a) / n
    return h / 3 * fsum(f(a + i * h) * (1 if i in (0, n) else 4 if i % 2 else 2) for i in range(n + 1))


def newton(f, x, tol=1e-12, steps=50):
    for k in range(steps):
        dx = f(x) * 2e-6 / (f(x + 1e-6) - f(x - 1e-6))
        x -= dx
        if abs(dx) < tol:
            return x, k
    raise RuntimeError("no convergence after %d steps" % steps)


def rk4(f, y, t, dt):
    shift = lambda k, s: [a + s * b for a, b in zip(y, k)]
    k1 = f(t, y)
    k2 = f(t + dt / 2, shift(k1, dt / 2))
    k3 = f(t + dt / 2, shift(k2, dt / 2))
    k4 = f(t + dt, shift(k3, dt))
    return shift([a + 2 * b + 2 * c + d for a, b, c, d in zip(k1, k2, k3, k4)], dt / 6)


for name, f, a, b, exact in [("sin", sin, 0, pi, 2), ("gauss", lambda x: exp(-x * x), 0, 2, sqrt(pi) / 2 * erf(2)),
                             ("1/x", lambda x: 1 / x, 1, e, 1.0)]:
    value = simpson(f, a, b)
    print("%-6s %.12f %10.2e %s" % (name, value, value - exact, isclose(value, exact, rel_tol=1e-9)))
for f in (lambda x: cos(x) - x, lambda x: x ** 3 - 2, lambda x: x * x + 1, lambda x: log(x) + 5):
    try:
        print(newton(f, 1.0))
    except (RuntimeError, ValueError) as problem:
        print("failed:", problem)
state = [radians(60), 0.0]
for step in range(201):
    if step % 40 == 0:
        print("t={:4.1f} angle={:+8.3f} {}".format(step * .01, degrees(state[0]), "*".rjust(int(20 + 18 * state[0]))))
    state = rk4(lambda t, y: [y[1], -9.81 * sin(y[0])], state, step * .01, .01)
print(state, gamma(0.5) ** 2, hypot(*state), floor(-2.5), tau)
