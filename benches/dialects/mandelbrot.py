# The total of the escape times over a grid on the Mandelbrot set.
def escape_time(cr, ci):
    zr = 0.0
    zi = 0.0
    i = 0
    while i < 200 and zr * zr + zi * zi <= 4.0:
        t = zr * zr - zi * zi + cr
        zi = 2.0 * zr * zi + ci
        zr = t
        i += 1
    return i


def total_time(n):
    total = 0
    for row in range(n):
        ci = -1.25 + 2.5 * row / n
        for col in range(n):
            total += escape_time(-2.0 + 2.5 * col / n, ci)
    return total


print(total_time(1400))
