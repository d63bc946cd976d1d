import cmath
from cmath import exp, pi


def fft(x, sign=-1):
    N = len(x)
    if N <= 1: return x
    even, odd = fft(x[0::2], sign), fft(x[1::2], sign)
    T = [exp(sign * 2j * pi * k / N) * odd[k] for k in range(N // 2)]
    return [even[k] + T[k] for k in range(N // 2)] + \
           [even[k] - T[k] for k in range(N // 2)]


def multiply(a, b):
    da, db = ([int(d) for d in reversed(str(n))] for n in (a, b))
    size = 1 << (len(da) + len(db)).bit_length()
    fa, fb = [fft(d + [0] * (size - len(d))) for d in (da, db)]
    return sum(round(z.real / size) * 10 ** i for i, z in enumerate(fft(list(map(complex.__mul__, fa, fb)), 1)))


for z in fft([1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0]):
    print(f"{z:18.3f}", "%5.3f at %6.3f" % cmath.polar(z), z)
print(multiply(3 ** 40, 7 ** 30), 3 ** 40 * 7 ** 30)
for y in range(-5, 6):
    row = ""
    for x in range(-30, 10):
        z = c = x / 15 + y * 0.2j
        n = next((n for n in range(9) if abs(z := z * z + c) > 2), 9)
        row += " .:-=+*#%@"[n]
    print(row.rstrip())
