import random

from numpy import *

print(linalg.solve(eye(2) * 2, [1, 2]), fft.fft([1, 2]), random.__name__)
print(linalg.cholesky([[1, -2j], [2j, 5]], upper=True))
