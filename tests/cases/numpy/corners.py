import math
import numpy as np

print(np.cbrt([27.0, -51.0, 16.0]).tolist() == [math.cbrt(x) for x in (27.0, -51.0, 16.0)])
repeated = np.broadcast_to(np.arange(3), (2, 3))
print(repeated.ravel("K"), repeated.flatten("K"), repeated.T.ravel("K"), np.arange(6).reshape(2, 3).T.ravel("K"))
try:
    np.trapezoid([1, 2], axis=1)
except IndexError as error:
    print(type(error).__name__)
narrow = np.ones(40, np.float32)
with np.errstate(over="raise"):
    try:
        for i in range(40):
            narrow[i] = np.float64(10.0) ** i
    except FloatingPointError as error:
        print(i, error, narrow[38:])
