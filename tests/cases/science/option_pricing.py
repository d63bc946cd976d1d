"""Option prices by formula, a binomial tree, and Monte Carlo with Longstaff-Schwartz."""
from math import erf

import numpy as np

S0, K, r, vol, T = 100.0, 105.0, 0.04, 0.25, 1.0
cdf = np.vectorize(lambda x: 0.5 * (1 + erf(x / np.sqrt(2))))


def black_scholes_put(strike):
    d1 = (np.log(S0 / strike) + (r + vol**2 / 2) * T) / (vol * np.sqrt(T))
    return strike * np.exp(-r * T) * cdf(vol * np.sqrt(T) - d1) - S0 * cdf(-d1)


def tree(steps, american):
    dt = T / steps
    u = np.exp(vol * dt**0.5)
    q = (np.exp(r * dt) - 1 / u) / (u - 1 / u)
    value = np.maximum(K - S0 * u ** np.arange(steps, -steps - 1, -2), 0)
    for n in range(steps - 1, -1, -1):
        value = np.exp(-r * dt) * (q * value[:-1] + (1 - q) * value[1:])
        if american:
            value = np.fmax(value, K - S0 * u ** np.arange(n, -n - 1, -2))
    return value[0]


print("puts:", black_scholes_put(np.arange(90, 121, 10)).round(4))
print(f"formula {black_scholes_put(K):.4f}, tree {tree(60, False):.4f}, American {tree(60, True):.4f}")

rng = np.random.default_rng(123)
steps, paths = 10, 600
dt = T / steps
z = rng.standard_normal((steps, paths // 2))
z = np.concatenate((z, -z), axis=1)
S = S0 * np.cumprod(np.exp((r - vol**2 / 2) * dt + vol * np.sqrt(dt) * z), axis=0)
S = np.insert(S, 0, S0, axis=0)
payoff = (K - S).clip(min=0)
european = np.exp(-r * T) * payoff[-1]
print("Monte Carlo {:.4f} +- {:.4f}".format(european.mean(), european.std(ddof=1) / np.sqrt(paths)))

cash = payoff[-1].copy()
for t in range(steps - 1, 0, -1):
    cash *= np.exp(-r * dt)
    itm = payoff[t] > 0
    hold = np.polyval(np.polyfit(S[t, itm] / K, cash[itm], 2), S[t, itm] / K)
    cash[itm] = np.where(payoff[t, itm] > hold, payoff[t, itm], cash[itm])
print("Longstaff-Schwartz %.4f" % (cash.mean() * np.exp(-r * dt)))

drawdown = 1 - S / np.maximum.accumulate(S)
returns = np.expm1(np.diff(np.log(S), axis=0).sum(axis=0))
var = np.percentile(returns, 5)
print(f"mean worst drawdown {drawdown.max(0).mean():.2%}, VaR {-var:.2%}, shortfall {-returns[returns <= var].mean():.2%}")
