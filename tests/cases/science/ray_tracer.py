# A ray tracer with spheres, a shadow and one reflection, drawn in characters.
from dataclasses import dataclass

import numpy as np


def vec(*xyz):
    return np.array(xyz, dtype=np.float64)


def unit(v):
    return v / np.linalg.norm(v)


@dataclass(frozen=True)
class Sphere:
    centre: np.ndarray
    radius: float
    colour: np.ndarray
    mirror: float = 0.0

    def hit(self, origin, direction):
        oc = origin - self.centre
        b = np.dot(oc, direction)
        disc = b * b - oc.dot(oc) + self.radius**2
        if disc < 0:
            return np.inf
        t = -b - np.sqrt(disc)
        return t if t > 1e-6 else np.inf


scene = [
    Sphere(vec(-0.6, 0, 3), 0.9, vec(1, 0.6, 0.4), 0.3),
    Sphere(vec(1.0, -0.3, 2.5), 0.55, vec(0.5, 0.8, 1)),
    Sphere(vec(0, -101, 3), 100, vec(0.5, 0.5, 0.5)),
]
light = unit(vec(1, 2, -1.5))


def trace(origin, direction, depth=0):
    ts = [s.hit(origin, direction) for s in scene]
    k = np.argmin(ts)
    if np.isinf(ts[k]):
        return np.zeros(3)
    s = scene[k]
    point = origin + ts[k] * direction
    normal = unit(point - s.centre)
    lit = all(o.hit(point, light) == np.inf for o in scene)
    colour = s.colour * (0.15 + lit * max(normal @ light, 0))
    if s.mirror and depth < 1:
        colour += s.mirror * trace(point, direction - 2 * (direction @ normal) * normal, depth + 1)
    return colour


height, width = 10, 28
image = np.zeros((height, width, 3))
for i, j in np.ndindex(height, width):
    image[i, j] = trace(vec(0, 0, 0), unit(vec((j + 0.5) / width * 1.4 - 0.7, 0.4 - (i + 0.5) / height * 0.9, 1)))
pixels = (255 * np.clip(image, 0, 1) ** (1 / 2.2)).astype(np.uint8)
grey = pixels @ [0.299, 0.587, 0.114]
for row in grey:
    print("|" + "".join(" .:-=+*#%@"[int(g / 25.73)] for g in row) + "|")
print(pixels[4, 8:11], pixels.mean(axis=(0, 1)).round(2))
