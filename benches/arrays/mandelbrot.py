# Escape times of the Mandelbrot set. Size: side of the pixel grid.
import sys

from numba import njit

MAX_ITER = 200


@njit
def escape_time(cr, ci):
    zr = 0.0
    zi = 0.0
    for i in range(MAX_ITER):
        if zr * zr + zi * zi > 4.0:
            return i
        zr, zi = zr * zr - zi * zi + cr, 2.0 * zr * zi + ci
    return MAX_ITER


@njit
def survey(n):
    inside = 0
    total = 0
    for row in range(n):
        ci = -1.25 + 2.5 * row / n
        for col in range(n):
            cr = -2.0 + 2.5 * col / n
            count = escape_time(cr, ci)
            total += count
            if count == MAX_ITER:
                inside += 1
    return inside, total


def main(n):
    inside, total = survey(n)
    print(f"inside {inside} iterations {total}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
