import warnings

import numpy as np


def report(action, body):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter(action)
        print(repr(body()))
    for warning in caught:
        print(" ", warning.category.__name__, warning.lineno, warning.message)


def ratios(tops, bottoms):
    total, larger = 0.0, 0
    for i in range(len(tops)):
        ratio = tops[i] / bottoms[i]
        if ratio >= 1 and ratio != 2 and not ratio > 1e9 and tops[i] <= i and bottoms[i] < np.int64(5):
            total += ratio
            larger += 1
    return total, larger


def wraps(count):
    state = np.int64(1)
    for _ in range(count):
        state = state * 3 + 1
    return state


def stores():
    real, small = np.array([0.0, 0.0]), np.array([0.0], "f4")
    real[0] = np.complex128(1 + 2j)
    real[:] = np.array([1j, 2])
    small[0] = 1e300
    return real, small, float(np.complex64(3)), np.array(np.array([np.nan]), np.int32).shape


tops, bottoms = np.array(range(3000), float), np.array([i % 1000 for i in range(3000)], float)
for action in "always", "default", "ignore":
    report(action, lambda: ratios(tops, bottoms))
    report(action, lambda: wraps(43))
    report(action, stores)
    report(action, lambda: (tops[:2] / 0, np.array([1]) // 0, np.array([2**62]) * 4))
try:
    report("error", lambda: ratios(tops + 1, bottoms + (tops < 2000)))
except RuntimeWarning as error:
    print("raised", error)
