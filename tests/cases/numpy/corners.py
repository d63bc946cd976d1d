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
columns = np.ones((5, 2), order="F")
print([(np.tile(columns, counts).flags.f_contiguous, np.tile(columns, counts).shape) for counts in (1, (1, 1, 1), 2)])
print([np.transpose(np.int8(3)), np.reshape(np.int8(3), ()), np.reshape(np.int8(3), 1), np.transpose(3)])
print(np.take(np.zeros((3, 0, 0)), [-1, 2], axis=1, mode="clip").shape)
try:
    np.zeros(2, np.uint8)[[5]] = -2.5
except OverflowError as error:
    print(error)
