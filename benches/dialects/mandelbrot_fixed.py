# The total of the escape times over a grid on the Mandelbrot set, in fixed point: 4096 stands for 1.
def escape_time(cr, ci):
    zr = 0
    zi = 0
    i = 0
    while i < 200 and zr * zr + zi * zi <= 67108864:
        t = (zr * zr - zi * zi >> 12) + cr
        zi = (zr * zi >> 11) + ci
        zr = t
        i += 1
    return i


def total_time(n):
    total = 0
    for row in range(n):
        ci = -5120 + 10240 * row // n
        for col in range(n):
            total += escape_time(-8192 + 10240 * col // n, ci)
    return total


print(total_time(1400))
