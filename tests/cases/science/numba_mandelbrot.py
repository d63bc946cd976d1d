# Escape times of the Mandelbrot set and a Monte Carlo estimate of its area.
import numpy as np
from numba import njit, prange, vectorize


@njit(cache=True)
def escape(c, limit):
    z = 0j
    for n in range(limit):
        if z.real * z.real + z.imag * z.imag > 4.0:
            return n
        z = z * z + c
    return limit


@njit(parallel=True, fastmath=False)
def render(xs, ys, limit):
    image = np.empty((ys.size, xs.size), dtype=np.int32)
    for i in prange(ys.shape[0]):
        for j in range(xs.shape[0]):
            image[i, j] = escape(complex(xs[j], ys[i]), limit)
    return image


@njit("float64(int64, int64)")
def area(samples, limit):
    np.random.seed(99)
    inside = 0
    for _ in range(samples):
        c = np.random.uniform(-2.0, 0.5) + 1j * np.random.uniform(0.0, 1.25)
        if escape(c, limit) == limit:
            inside += 1
    return 2 * 2.5 * 1.25 * inside / samples


@vectorize(["float64(int32, int64)"])
def shade(n, limit):
    return 1.0 if n == limit else (n / limit) ** 0.5


image = render(np.linspace(-2, 0.6, 48), np.linspace(-1.1, 1.1, 15), 30)
levels = (shade(image, 30) * 8.999).astype(np.intp)
for row in levels:
    print("".join(" .:-=+*#@"[k] for k in row))
print(image.dtype, image.shape, image.sum(), (image == 30).mean())
print(image[7, ::4])
print("area ~", area(400, 40))
