"""Tapers for spectral analysis, and the Bessel function that one of them needs."""

import numpy as np

__all__ = ["hanning", "hamming", "blackman", "bartlett", "kaiser", "i0"]

# Chebyshev coefficients, highest degree first, worked out to 50 digits and rounded: of exp(-x) I0(x) in x / 4 - 1 for x
# up to 8, and of exp(-x) sqrt(x) I0(x) in 16 / x - 1 beyond.
NEAR = (
    -4.4153416464793395e-18, 3.3307945188222384e-17, -2.431279846547955e-16, 1.715391285555133e-15,
    -1.1685332877993451e-14, 7.676185498604936e-14, -4.856446783111929e-13, 2.95505266312964e-12,
    -1.726826291441556e-11, 9.675809035373237e-11, -5.189795601635263e-10, 2.6598237246823866e-09,
    -1.300025009986248e-08, 6.046995022541919e-08, -2.670793853940612e-07, 1.1173875391201037e-06,
    -4.4167383584587505e-06, 1.6448448070728896e-05, -5.754195010082104e-05, 0.00018850288509584165,
    -0.0005763755745385824, 0.0016394756169413357, -0.004324309995050576, 0.010546460394594998, -0.02373741480589947,
    0.04930528423967071, -0.09490109704804764, 0.17162090152220877, -0.3046826723431984, 0.6767952744094761,
)
FAR = (
    -7.233180487874754e-18, -4.830504485944182e-18, 4.46562142029676e-17, 3.461222867697461e-17,
    -2.8276239805165836e-16, -3.425485619677219e-16, 1.7725601330565263e-15, 3.8116806693526224e-15,
    -9.554846698828307e-15, -4.150569347287222e-14, 1.54008621752141e-14, 3.8527783827421426e-13,
    7.180124451383666e-13, -1.7941785315068062e-12, -1.3215811840447713e-11, -3.1499165279632416e-11,
    1.1889147107846439e-11, 4.94060238822497e-10, 3.3962320257083865e-09, 2.266668990498178e-08,
    2.0489185894690638e-07, 2.8913705208347567e-06, 6.889758346916825e-05, 0.0033691164782556943, 0.8044904110141088,
)


def window(length, shape):
    """`shape` is given twice each point's distance from the middle, and the distance between the ends."""
    length = float(length)
    if length <= 1:
        return np.ones(int(length == 1))
    return shape(np.arange(1 - length, length, 2), length - 1)


def hanning(M):
    return window(M, lambda n, span: 0.5 + 0.5 * np.cos(np.pi * n / span))


def hamming(M):
    return window(M, lambda n, span: 0.54 + 0.46 * np.cos(np.pi * n / span))


def blackman(M):
    return window(M, lambda n, span: 0.42 + 0.5 * np.cos(np.pi * n / span) + 0.08 * np.cos(2.0 * np.pi * n / span))


def bartlett(M):
    return window(M, lambda n, span: 1 - abs(n) / span)


def kaiser(M, beta):
    beta = float(beta)
    return window(M, lambda n, span: i0(beta * np.sqrt(1 - (n / span) ** 2)) / i0(beta))


def chebyshev_sum(coefficients, doubled):
    """Clenshaw's recurrence, at half of `doubled`."""
    latest, previous, earlier = coefficients[0], 0.0, 0.0
    for coefficient in coefficients[1:]:
        latest, previous, earlier = doubled * latest - previous + coefficient, latest, previous
    return 0.5 * (latest - earlier)


def i0(x):
    x = np.asarray(x)
    if x.dtype.kind == "c":
        raise TypeError("i0 not supported for complex values")
    x = abs(x if x.dtype.kind == "f" else x.astype(float))
    return np.piecewise(
        x,
        [x <= 8],
        [
            lambda near: np.exp(near) * chebyshev_sum(NEAR, near / 2 - 2),
            lambda far: np.exp(far) * chebyshev_sum(FAR, 32 / far - 2) / np.sqrt(far),
        ],
    )
