"""Python's random, with more distributions. After `seed`, each gives the values that CPython's does."""
from math import e as _e, exp as _exp, log as _log, sqrt as _sqrt
from random import *


def triangular(low=0.0, high=1.0, mode=None):
    u = random()
    if mode is None:
        peak = 0.5
    elif high == low:
        return low
    else:
        peak = (mode - low) / (high - low)
    if u <= peak:
        return low + (high - low) * _sqrt(u * peak)
    return high + (low - high) * _sqrt((1.0 - u) * (1.0 - peak))


def paretovariate(alpha):
    return (1.0 - random()) ** (-1.0 / alpha)


def weibullvariate(alpha, beta):
    return alpha * (-_log(1.0 - random())) ** (1.0 / beta)


def betavariate(alpha, beta):
    share = gammavariate(alpha, 1.0)
    return share and share / (share + gammavariate(beta, 1.0))


def gammavariate(alpha, beta):
    shape, scale = alpha, beta
    if shape <= 0.0 or scale <= 0.0:
        raise ValueError("gammavariate: alpha and beta must be > 0.0")
    if shape == 1.0:
        return -_log(1.0 - random()) * scale
    return (_gamma_above_one(shape) if shape > 1.0 else _gamma_below_one(shape)) * scale


def _gamma_above_one(shape):
    """Cheng's rejection method GB (1977), from a log-logistic envelope."""
    spread = _sqrt(2.0 * shape - 1.0)
    while True:
        u = random()
        if 1e-7 < u < 0.9999999:
            logit = _log(u / (1.0 - u)) / spread
            candidate = shape * _exp(logit)
            height = u * u * (1.0 - random())
            bound = shape - _log(4.0) + (shape + spread) * logit - candidate
            if bound >= _log(height):
                return candidate


def _gamma_below_one(shape):
    """Ahrens and Dieter's rejection method GS (1974): a power law up to 1, and an exponential tail."""
    area = (_e + shape) / _e
    while True:
        position = area * random()
        if position <= 1.0:
            candidate = position ** (1.0 / shape)
            chance = _exp(-candidate)
        else:
            candidate = -_log((area - position) / shape)
            chance = candidate ** (shape - 1.0)
        if random() <= chance:
            return candidate
