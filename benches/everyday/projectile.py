"""The launch angle that throws furthest against air resistance, by golden-section search."""

from math import cos, exp, hypot, radians, sin, sqrt

G = 9.81
DT = 0.0005


def acceleration(y, vx, vy, drag):
    k = drag * exp(-y / 8000) * hypot(vx, vy)
    return -k * vx, -G - k * vy


def midpoint_step(accel, state, drag):
    x, y, vx, vy = state
    ax, ay = accel(y, vx, vy, drag)
    half_vx, half_vy = vx + ax * DT / 2, vy + ay * DT / 2
    ax, ay = accel(y + vy * DT / 2, half_vx, half_vy, drag)
    return x + half_vx * DT, y + half_vy * DT, vx + ax * DT, vy + ay * DT


def throw(speed, angle, drag):
    state = (0.0, 0.0, speed * cos(radians(angle)), speed * sin(radians(angle)))
    while True:
        following = midpoint_step(acceleration, state, drag)
        if following[1] < 0:
            share = state[1] / (state[1] - following[1])
            return state[0] + share * (following[0] - state[0])
        state = following


def maximise(f, low, high, tolerance=1e-2):
    ratio = (sqrt(5) - 1) / 2
    while high - low > tolerance:
        a, b = high - ratio * (high - low), low + ratio * (high - low)
        if f(a) > f(b):
            high = b
        else:
            low = a
    return (low + high) / 2


for drag in (0.0005, 0.002, 0.01):
    for speed in (30, 80):
        best = maximise(lambda angle: throw(speed, angle, drag), 10, 70)
        print("drag %.4f, speed %d: %.1f degrees, %.2f m" % (drag, speed, best, throw(speed, best, drag)))
