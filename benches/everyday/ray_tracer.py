"""A small ray tracer: spheres on a chequered floor, with shadows and reflections."""

from dataclasses import dataclass
from math import floor, inf, sqrt


@dataclass
class Vector:
    x: float
    y: float
    z: float

    def __add__(self, o):
        return Vector(self.x + o.x, self.y + o.y, self.z + o.z)

    def __sub__(self, o):
        return Vector(self.x - o.x, self.y - o.y, self.z - o.z)

    def __mul__(self, k):
        return Vector(self.x * k, self.y * k, self.z * k)

    def __matmul__(self, o):
        return self.x * o.x + self.y * o.y + self.z * o.z

    def unit(self):
        return self * (1.0 / sqrt(self @ self))


@dataclass
class Ray:
    origin: Vector
    direction: Vector

    def at(self, t):
        return self.origin + self.direction * t


class Shape:
    def __init__(self, colour, mirror=0.0):
        self.colour = colour
        self.mirror = mirror

    def colour_at(self, point):
        return self.colour


class Sphere(Shape):
    def __init__(self, centre, radius, colour, mirror):
        super().__init__(colour, mirror)
        self.centre = centre
        self.radius = radius

    def intersect(self, ray):
        offset = ray.origin - self.centre
        b = offset @ ray.direction
        discriminant = b * b - offset @ offset + self.radius * self.radius
        if discriminant < 0:
            return None
        t = -b - sqrt(discriminant)
        return t if t > 1e-6 else None

    def normal(self, point):
        return (point - self.centre).unit()


class Floor(Shape):
    def intersect(self, ray):
        if ray.direction.y >= 0:
            return None
        t = -ray.origin.y / ray.direction.y
        return t if t > 1e-6 else None

    def normal(self, point):
        return Vector(0.0, 1.0, 0.0)

    def colour_at(self, point):
        return self.colour if (floor(point.x) + floor(point.z)) % 2 else self.colour * 0.2


LIGHT = Vector(-5.0, 8.0, -3.0)
SKY = Vector(0.4, 0.6, 0.9)


def trace(scene, ray, depth=0):
    nearest, distance = None, inf
    for shape in scene:
        t = shape.intersect(ray)
        if t is not None and t < distance:
            nearest, distance = shape, t
    if nearest is None:
        return SKY
    point = ray.at(distance)
    normal = nearest.normal(point)
    to_light = Ray(point, (LIGHT - point).unit())
    in_shadow = any(shape.intersect(to_light) for shape in scene)
    brightness = 0.1 if in_shadow else 0.1 + max(0.0, normal @ to_light.direction)
    colour = nearest.colour_at(point) * brightness
    if nearest.mirror > 0 and depth < 3:
        reflected = ray.direction - normal * (2 * (ray.direction @ normal))
        colour = colour + trace(scene, Ray(point, reflected), depth + 1) * nearest.mirror
    return colour


def render(width, height):
    scene = [Floor(Vector(1.0, 1.0, 1.0), mirror=0.2)]
    for i in range(6):
        scene.append(Sphere(Vector(i * 1.5 - 3.75, 0.7, 5.0 + i % 3), 0.7, Vector(i / 5, 0.5, 1 - i / 5), 0.4))
    eye = Vector(0.0, 1.5, 0.0)
    totals = [0, 0, 0]
    for row in range(height):
        for column in range(width):
            direction = Vector((column - width / 2) / height, (height / 2 - row) / height, 1.0).unit()
            colour = trace(scene, Ray(eye, direction))
            for channel, value in enumerate((colour.x, colour.y, colour.z)):
                totals[channel] += min(255, int(value * 255))
    return totals


if __name__ == "__main__":
    print("red, green, blue:", render(400, 300))
