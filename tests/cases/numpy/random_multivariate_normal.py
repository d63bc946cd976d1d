# The signs of singular vectors are ours, so only a Cholesky factor gives NumPy's very values.
import warnings

import numpy as np

mean, covariance = [1.0, -2.0], [[2.0, 0.6], [0.6, 1.0]]
rng = np.random.default_rng(3)
print(rng.multivariate_normal(mean, covariance, 2, method="cholesky"))
for sample in (
    rng.multivariate_normal(mean, covariance, 4000),
    rng.multivariate_normal(mean, covariance, 4000, method="eigh"),
    np.random.RandomState(3).multivariate_normal(mean, covariance, 4000),
):
    print(sample.shape, np.allclose(sample.mean(axis=0), mean, atol=0.1), np.allclose(np.cov(sample.T), covariance, atol=0.2))
print(np.random.multivariate_normal(mean, covariance).shape, rng.multivariate_normal(mean, covariance, (3, 1)).shape)

warnings.simplefilter("error")
for arguments in (mean, [[1, 2], [2, 1]]), (mean, [[1.0]]), ([mean], covariance), (mean, covariance, None, "maybe"):
    try:
        rng.multivariate_normal(*arguments)
    except (ValueError, RuntimeWarning) as error:
        print(type(error).__name__, error)
