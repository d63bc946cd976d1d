"""Complex numbers: the spectrum of a signal, and Newton's fractal."""

import cmath
import math


def fft(samples):
    n = len(samples)
    if n == 1:
        return samples
    even, odd = fft(samples[0::2]), fft(samples[1::2])
    twiddled = [cmath.exp(-2j * math.pi * k / n) * odd[k] for k in range(n // 2)]
    return [e + t for e, t in zip(even, twiddled)] + [e - t for e, t in zip(even, twiddled)]


def inverse_fft(spectrum):
    return [z.conjugate() / len(spectrum) for z in fft([z.conjugate() for z in spectrum])]


def newton_basins(size):
    roots = [cmath.rect(1, 2 * math.pi * k / 3) for k in range(3)]
    counts = [0, 0, 0]
    steps = 0
    for row in range(size):
        for column in range(size):
            z = complex(4 * (column + 0.5) / size - 2, 4 * (row + 0.5) / size - 2)
            for _ in range(40):
                change = (z * z * z - 1) / (3 * z * z)
                z -= change
                steps += 1
                if abs(change) < 1e-9:
                    counts[min(range(3), key=lambda k: abs(z - roots[k]))] += 1
                    break
    return counts, steps


def main():
    n = 1 << 14
    signal = [complex(math.sin(2 * math.pi * 440 * t / n) + 0.5 * math.cos(2 * math.pi * 1000 * t / n)) for t in range(n)]
    spectrum = fft(signal)
    for k, z in enumerate(spectrum[: n // 2]):
        if abs(z) > 1:
            print(f"{k} Hz: amplitude {2 * abs(z) / n:.4f}")
    print("round trip:", max(abs(a - b) for a, b in zip(signal, inverse_fft(spectrum))) < 1e-9)
    print(*newton_basins(400))


if __name__ == "__main__":
    main()
