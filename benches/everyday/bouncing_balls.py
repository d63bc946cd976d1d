"""Balls in a box, with gravity and elastic collisions."""

import math
import random


class Vec2:
    def __init__(self, x, y):
        self.x = x
        self.y = y

    def __add__(self, other):
        return Vec2(self.x + other.x, self.y + other.y)

    def __sub__(self, other):
        return Vec2(self.x - other.x, self.y - other.y)

    def __mul__(self, k):
        return Vec2(self.x * k, self.y * k)

    __rmul__ = __mul__

    def __truediv__(self, k):
        return Vec2(self.x / k, self.y / k)

    def __abs__(self):
        return math.sqrt(self.dot(self))

    def dot(self, other):
        return self.x * other.x + self.y * other.y


class Ball:
    def __init__(self, pos, vel, radius):
        self.pos = pos
        self.vel = vel
        self.radius = radius

    @property
    def mass(self):
        return self.radius**2

    def kinetic_energy(self):
        return 0.5 * self.mass * self.vel.dot(self.vel)


class Box:
    GRAVITY = Vec2(0.0, -9.81)

    def __init__(self, size, count):
        self.size = size
        self.collisions = 0
        self.balls = []
        for _ in range(count):
            pos = Vec2(random.uniform(1, size - 1), random.uniform(1, size - 1))
            vel = Vec2(random.uniform(-5, 5), random.uniform(-5, 5))
            self.balls.append(Ball(pos, vel, random.uniform(0.3, 0.8)))

    def bounce(self, ball):
        p, v, r = ball.pos, ball.vel, ball.radius
        if (p.x < r and v.x < 0) or (p.x > self.size - r and v.x > 0):
            v.x = -v.x
        if (p.y < r and v.y < 0) or (p.y > self.size - r and v.y > 0):
            v.y = -v.y

    def collide(self, a, b):
        gap = b.pos - a.pos
        distance = abs(gap)
        if distance >= a.radius + b.radius:
            return
        normal = gap / distance
        closing = (a.vel - b.vel).dot(normal)
        if closing > 0:
            impulse = 2 * closing / (a.mass + b.mass)
            a.vel -= impulse * b.mass * normal
            b.vel += impulse * a.mass * normal
            self.collisions += 1

    def step(self, dt):
        for ball in self.balls:
            ball.vel += self.GRAVITY * dt
            ball.pos += ball.vel * dt
            self.bounce(ball)
        for i, a in enumerate(self.balls):
            for b in self.balls[i + 1 :]:
                self.collide(a, b)


def main():
    random.seed(7)
    box = Box(30.0, 60)
    steps = 20000
    for step in range(1, steps + 1):
        box.step(0.002)
        if step % (steps // 4) == 0:
            energy = sum(ball.kinetic_energy() for ball in box.balls)
            print(f"step {step}: kinetic energy {energy:.4f}, {box.collisions} collisions")


if __name__ == "__main__":
    main()
