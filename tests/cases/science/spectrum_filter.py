# Find the tones in a noisy record, then design and apply a windowed-sinc low-pass filter.
import numpy as np
from numpy.fft import irfft, rfft, rfftfreq

fs = 512
t = np.arange(fs) / fs
np.random.seed(0)
clean = 1.5 * np.sin(2 * np.pi * 12 * t) + 0.6 * np.cos(2 * np.pi * 31 * t + 0.4)
x = clean + 0.8 * np.sin(2 * np.pi * 120 * t) + np.random.normal(0, 0.3, t.shape)


def db(ratio):
    return 10 * np.log10(ratio)


def rms(v):
    return np.sqrt(np.mean(v**2))


window = np.hanning(len(x))
X = rfft(x * window)
freq = rfftfreq(len(x), d=1 / fs)
amp = 2 * np.abs(X) / window.sum()
peaks = np.where((amp[1:-1] > amp[:-2]) & (amp[1:-1] > amp[2:]) & (amp[1:-1] > 5 * np.median(amp)))[0] + 1
for k in peaks[np.argsort(amp[peaks])[::-1]]:
    print(f"{freq[k]:6.1f} Hz  amplitude {amp[k]:.3f}  phase {np.angle(X[k], deg=True):7.2f}")

n = np.arange(41) - 20
h = np.sinc(2 * 60 / fs * n) * np.hamming(n.size)
h /= h.sum()
y = np.convolve(x, h, mode="same")
print("SNR before %.2f dB, after %.2f dB" % (db(rms(clean) ** 2 / rms(x - clean) ** 2), db(clean.var() / (y - clean).var())))
print("response (dB):", np.round(2 * db(abs(rfft(h, fs)))[[12, 31, 60, 120]], 2))
fast = irfft(rfft(x, 1024) * rfft(h, 1024))[20 : 20 + len(x)]
print("FFT convolution agrees:", np.allclose(fast, y))

frames = np.lib.stride_tricks.sliding_window_view(x, 128)[::64]
psd = (np.abs(np.fft.fft(frames * np.blackman(128), axis=1)) ** 2).mean(axis=0)
print("Welch:", frames.shape, "peak at", abs(np.fft.fftfreq(128, 1 / fs)[psd[:64].argmax()]), "Hz")
lag = np.correlate(np.roll(x, 7), x, "full").argmax() - (len(x) - 1)
print("delay", lag, "samples;", np.count_nonzero(np.diff(np.signbit(y))), "zero crossings")
pcm = np.int16(y / np.max(np.abs(y)) * 32000)
print(pcm[:10], pcm.dtype, pcm.nbytes, "bytes")
