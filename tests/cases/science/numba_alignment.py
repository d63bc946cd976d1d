# Local alignment of DNA reads, with k-mer counts.
import numpy as np
from numba import int32, njit, uint8

BASES = "ACGT"


def encode(text):
    table = np.zeros(256, np.uint8)
    table[[ord(b) for b in BASES]] = range(4)
    return table[np.frombuffer(text.encode(), dtype=np.uint8)]


@njit(int32[:, :](uint8[:], uint8[:], int32[:, :], int32), nogil=True)
def smith_waterman(a, b, score, gap):
    H = np.zeros((len(a) + 1, len(b) + 1), np.int32)
    for i in range(1, H.shape[0]):
        for j in range(1, H.shape[1]):
            H[i, j] = max(0, H[i - 1, j - 1] + score[a[i - 1], b[j - 1]], H[i - 1, j] - gap, H[i, j - 1] - gap)
    return H


@njit
def kmers(seq, k):
    counts = np.zeros(4**k, dtype=np.int64)
    code = 0
    for i, base in enumerate(seq):
        code = ((code << 2) | int(base)) & (4**k - 1)
        if i >= k - 1:
            counts[code] += 1
    return counts


rng = np.random.default_rng(21)
genome = "".join(BASES[i] for i in rng.choice(4, 90, p=[0.3, 0.2, 0.2, 0.3]))
read = genome[30:42] + "T" + genome[42:50] + genome[52:64]
a, b = encode(genome), encode(read)
score = np.where(np.eye(4), 3, -2).astype("i4")
H = smith_waterman(a, b, score, 3)

i, j = divmod(int(H.argmax()), H.shape[1])
print("best score", H[i, j], "ends at", (i, j))
top = bottom = ""
while H[i, j] > 0:
    if H[i, j] == H[i - 1, j - 1] + score[a[i - 1], b[j - 1]]:
        i, j = i - 1, j - 1
        top, bottom = genome[i] + top, read[j] + bottom
    elif H[i, j] == H[i - 1, j] - 3:
        i -= 1
        top, bottom = genome[i] + top, "-" + bottom
    else:
        j -= 1
        top, bottom = "-" + top, read[j] + bottom
print(top, bottom, sep="\n")
print(repr(H))
print("GC content", np.isin(a, (1, 2)).mean())
print(kmers(a, 2).reshape(4, 4))
