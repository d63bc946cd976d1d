# Sizes at which kernels work in blocks, select instead of sorting, and reuse freed memory.
import numpy as np

n = 70_001
scrambled = np.arange(n) * 48_271 % n
for kth in (3, n // 2):
    parted = np.partition(scrambled, kth)
    print(parted[kth], parted[:kth].max(initial=-1), parted[kth:].min())

signal = scrambled[:1100] % 17 - 8
for taps in (signal[:3], signal[5:45][::-1]):
    for mode in ("full", "same", "valid"):
        smooth = np.convolve(signal, taps, mode)
        print(len(smooth), smooth[[0, 1023, 1024, -1]], (smooth * np.arange(len(smooth))).sum())
print(np.correlate(signal, signal[3:]))

for _ in range(2):
    full = np.full(n, 7.0) + 1
    del full
    print(np.zeros(n).any(), np.add(scrambled, 1, where=scrambled < 0, out=np.zeros(n, int)).any())

wave = scrambled / 7
print(repr(wave.mean()), repr(wave.std()), repr(np.linspace(0, 1, n)[-2]), repr(np.arange(0, 7000.1, 0.1)[-1]))
print(np.add.reduceat(wave, [0, 9, 300]).tolist(), np.bincount(scrambled % 3, wave).tolist())
print(np.shares_memory(wave[::2], wave[1::2]), np.shares_memory(wave[::7], wave[3::11]))
