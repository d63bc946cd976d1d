import numpy as np
from numpy import fft

for x in [[1, 2, 3, 4], [0, 1, 0, 0], [1, 2, 3], [1] * 6, [1j, 2, 3 - 1j, 0, 5], [7]]:
    print(fft.fft(x), fft.ifft(x), sep="\n")
print(fft.ifft(fft.fft([1, 2, 3])), fft.rfft([0, 1, 0, 0]), fft.irfft([1, -1j, -1]), fft.irfft([1 + 5j, 2, 3 + 9j]))
print(fft.hfft([1, 2, 3, 4]), fft.ihfft([15, -4, 0, -1, 0, -4]), fft.fft([1, 2], 4), fft.fft([1, 2, 3], 2), fft.fft([], 2))
print(fft.fft(np.zeros((0, 3))).shape, fft.fft2(np.eye(4)[:2]), fft.fft([np.nan, 1, 2]).real)

for n in [1, 2, 7, 12, 17, 30, 64, 101]:
    k = np.arange(n)
    x, z, table = k * k % 13 - 6.0, k % 5 + 1j * (k * 3 % 7), np.exp(-2j * np.pi * np.outer(k, k) / n)
    pairs = [(fft.fft(v), table @ v) for v in (x, z)] + [(fft.ifft(v), table.conj() @ v / n) for v in (x, z)]
    pairs += [(fft.rfft(x), (table @ x)[: n // 2 + 1]), (fft.irfft(fft.rfft(x), n), x), (fft.hfft(fft.ihfft(x), n), x)]
    print(n, [bool(abs(a - b).max() < 1e-9) for a, b in pairs])

cube = (np.arange(60) ** 2 % 17).reshape(3, 4, 5)
for f in [fft.fft, fft.ifft, fft.rfft, fft.irfft, fft.hfft, fft.ihfft, fft.fft2, fft.ifft2, fft.rfft2, fft.irfft2,
          fft.fftn, fft.ifftn, fft.rfftn, fft.irfftn]:
    other = (5, 0) if f.__name__[-1] == "t" else ((5, 3), (2, 0))
    results = [f(cube), f(cube.T, norm="ortho"), f(cube[::-1], *other, "forward")]
    sums = [round(float(abs((r.ravel() * np.arange(r.size)).sum())), 5) for r in results]
    print(f.__name__, [r.shape for r in results], sums, f(cube.astype("f4")).dtype)

out = np.zeros(3, complex)
print(fft.rfft([1, 2, 3, 4], out=out) is out, out)
print(fft.fftfreq(5, 0.1), fft.fftfreq(4), fft.rfftfreq(5, 2), fft.fftshift(np.arange(5)), fft.ifftshift(np.arange(5)))
print(fft.fftshift(cube[0]), fft.ifftshift(cube[0], 1))
for mistake in [lambda: fft.fft([]), lambda: fft.irfft([1]), lambda: fft.fft([1], norm="unit"), lambda: fft.fft([1], axis=1),
                lambda: fft.fft([1], out=out), lambda: fft.fftn(cube, (2,), (0, 1)), lambda: fft.fftfreq(2.0)]:
    try:
        mistake()
    except (ValueError, IndexError) as error:
        print(type(error).__name__, error)
try:
    fft.rfft([1j])
except TypeError:
    print("a real transform refuses complex items")
