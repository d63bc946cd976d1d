"""Classical Runge-Kutta, on three systems of differential equations."""

import math


def rk4_step(f, t, y, h):
    k1 = f(t, y)
    k2 = f(t + h / 2, tuple(yi + h / 2 * ki for yi, ki in zip(y, k1)))
    k3 = f(t + h / 2, tuple(yi + h / 2 * ki for yi, ki in zip(y, k2)))
    k4 = f(t + h, tuple(yi + h * ki for yi, ki in zip(y, k3)))
    return tuple(yi + h / 6 * (a + 2 * b + 2 * c + d) for yi, a, b, c, d in zip(y, k1, k2, k3, k4))


def solve(f, y0, t_end, steps):
    h = t_end / steps
    y = y0
    for i in range(steps):
        y = rk4_step(f, i * h, y, h)
    return y


def lorenz(t, state, sigma=10.0, rho=28.0, beta=8 / 3):
    x, y, z = state
    return sigma * (y - x), x * (rho - z) - y, x * y - beta * z


def driven_pendulum(damping, force):
    def derivative(t, state):
        angle, speed = state
        return speed, -damping * speed - math.sin(angle) + force * math.cos(2 * t / 3)

    return derivative


def main():
    problems = [
        ("Lorenz", lorenz, (1.0, 1.0, 1.0), 15.0),
        ("pendulum", driven_pendulum(0.5, 0.9), (0.2, 0.0), 100.0),
        ("predator and prey", lambda t, s: (1.1 * s[0] - 0.4 * s[0] * s[1], 0.1 * s[0] * s[1] - 0.4 * s[1]), (10.0, 5.0), 50.0),
    ]
    for name, f, y0, t_end in problems:
        result = solve(f, y0, t_end, 110000)
        print(name + ":", ", ".join(f"{value:.6f}" for value in result))


if __name__ == "__main__":
    main()
