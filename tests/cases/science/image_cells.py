# Count the cells in a synthetic micrograph: blur, Otsu's threshold, labels and edges.
from collections import deque

import numpy as np

rng = np.random.default_rng(77)
H, W = 24, 32
yy, xx = np.ogrid[:H, :W]
img = np.full((H, W), 30.0)
for cy, cx, r in [(6, 7, 3.5), (16, 12, 4.5), (8, 23, 3), (19, 26, 2.5)]:
    img += 170 * ((yy - cy) ** 2 + (xx - cx) ** 2 <= r * r)
img = np.clip(img + rng.normal(0, 18, img.shape), 0, 255).astype("uint8")
print(img.dtype, img.min(), img.max(), img[5:7, 3:9], sep="\n")


def filter2d(image, kernel):
    k = kernel.shape[0] // 2
    padded = np.pad(image.astype(float), k, mode="reflect")
    out = np.empty(image.shape)
    for (i, j), _ in np.ndenumerate(image):
        out[i, j] = np.sum(padded[i : i + 2 * k + 1, j : j + 2 * k + 1] * kernel)
    return out


blur = filter2d(img, np.outer([1, 2, 1], [1, 2, 1]) / 16).round().astype(np.uint8)
p = np.bincount(blur.ravel(), minlength=256) / blur.size
omega, mu = p.cumsum(), np.cumsum(p * np.arange(256))
with np.errstate(divide="ignore", invalid="ignore"):
    between = (mu[-1] * omega - mu) ** 2 / (omega * (1 - omega))
between[~np.isfinite(between)] = 0
threshold = between.argmax()
mask = blur > threshold
print("threshold", threshold, f"entropy {-(p[p > 0] * np.log2(p[p > 0])).sum():.4f} bits")

labels = np.zeros(mask.shape, np.int16)
for start in map(tuple, np.argwhere(mask)):
    if labels[start]:
        continue
    labels[start] = current = labels.max() + 1
    queue = deque([start])
    while queue:
        y, x = queue.popleft()
        for q in (y + 1, x), (y - 1, x), (y, x + 1), (y, x - 1):
            if 0 <= q[0] < H and 0 <= q[1] < W and mask[q] and not labels[q]:
                labels[q] = current
                queue.append(q)

gy, gx = np.gradient(blur.astype(np.float32))
edge = np.sqrt(gx**2 + gy**2)
rows, cols = np.indices(mask.shape)
for k in np.unique(labels)[1:]:
    cell = labels == k
    print(f"cell {k}: area {cell.sum():3}, centre ({rows[cell].mean():.2f}, {cols[cell].mean():.2f}), edge {edge[cell].max():.1f}")
print(blur.reshape(H // 8, 8, W // 8, 8).max(axis=(1, 3)))
