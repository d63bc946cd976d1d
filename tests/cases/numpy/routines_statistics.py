import warnings

import numpy as np

nan = np.nan


def show(*values):
    for value in values:
        print(f"{value.dtype} {value.tolist()}" if isinstance(value, np.ndarray) else repr(value))


x = np.array([0.1, 7.3, 2.2, 9.7, 4.1, 4.1, 5.9, 0.6])
table, gappy = x.reshape(2, 4), np.array([[1.5, nan, 0.2, 7], [nan, nan, nan, nan], [3, 1, 2, 8.1]], np.float32)
show(np.average(table, 1, [1, 2, 3, 4]), *np.average(x, returned=True), np.ptp(table, 0))
show(np.median(x), np.median([3, 1, 2]), np.median(table, 0, keepdims=True), np.median(gappy, 1), np.median([1e308]))
show(np.percentile(table, [10, 95], 1), np.quantile(x.astype(np.float32), 0.3), np.quantile([1, 2, 3], 1))
for method in """inverted_cdf averaged_inverted_cdf closest_observation interpolated_inverted_cdf hazen weibull linear
median_unbiased normal_unbiased lower higher midpoint nearest""".split():
    show(np.quantile(x, [0, 0.25, 0.3125, 0.83, 1], method=method))
show(np.quantile(x, [0, 0.5], method="inverted_cdf", weights=[0, 1, 1, 5, 1, 1, 1, 1]))

for function in np.nansum, np.nanprod, np.nanmean, np.nanvar, np.nanstd, np.nanmin, np.nanmax, np.nanmedian:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        show(function(gappy), function(gappy, 1))
    print([str(warning.message) for warning in caught])
show(np.nanargmax(gappy), np.nanargmin(gappy, 0), np.nanpercentile(gappy, [30, 50], 0), np.nancumsum(gappy[0]))

print(np.cov(table), np.cov(x), np.cov(table.T, rowvar=False, aweights=[1, 2, 3, 4]), np.corrcoef(x, x[::-1]))
show(*np.histogram(x, 3), *np.histogram(x, [0, 4.1, 9.7], weights=x), *np.histogram(x, 2, (0, 5), density=True))
show(*np.histogram(np.arange(11) / 10, 10), *np.histogram2d(x, x[::-1], (2, [0, 3, 10])))
for rule in "auto fd doane scott stone rice sturges sqrt".split():
    print(rule, len(np.histogram_bin_edges(np.arange(60) ** 2 % 47 / 3, rule)))
show(np.digitize(x, [1, 4.1]), np.digitize(x, [4.1, 1], right=True))

show(*np.unique([[3, 1], [3, 2]], True, True, True), np.unique([nan, 1, nan]))
show(*np.unique([[1, 2], [0, 5], [1, 2]], return_counts=True, axis=0))
show(np.isin([[1, 40]], range(20)), np.isin(x, np.arange(50) / 10), np.isin([1, 2], [2], invert=True))
show(*np.intersect1d([5, 1, 3, 1], [3, 4, 1], return_indices=True), np.union1d([2], [1.5]))
show(np.setdiff1d([4, 2, 4, 1], [1]), np.setxor1d([1, 2], [2, 3]))

for call in lambda: np.percentile(x, 101), lambda: np.histogram(gappy), lambda: np.nanargmin(gappy, 1):
    try:
        call()
    except ValueError as error:
        print(error)
