# One routine serves scalars and arrays, at any stride and position, with rare arguments among ordinary ones.
import numpy as np

UNARY = "exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan cosh tanh".split()


def same(a, b):
    return np.asarray(a).tobytes() == np.asarray(b).tobytes()


def agrees(f, *inputs):
    whole = f(*inputs)
    in_place = inputs[0].copy()
    f(in_place, *inputs[1:], out=in_place)
    return (
        same(whole, in_place)
        and same(whole[::-3], f(*[x[::-3] for x in inputs]))
        and same(whole[5:], f(*[x[5:] for x in inputs]))
        and same(whole[::7], [f(*items) for items in zip(*[x[::7] for x in inputs])])
    )


for dtype in np.float64, np.float32:
    x = (np.arange(-20, 50) / 17).astype(dtype)
    x[[7, 14, 35, 63, 64]] = np.inf, 1e30, -0.0, -1e4, 1e-40
    y = np.roll(x, 9)
    y[::4] = 2
    y[1::4] = -3
    with np.errstate(all="ignore"):
        print([name for name in UNARY if not agrees(getattr(np, name), x)])
        print([f.__name__ for f in (np.power, np.arctan2, np.hypot) if not agrees(f, x, y)])

for f, odd in (np.exp, 1000), (np.exp, -1000), (np.log, 0), (np.log, -1), (np.arcsin, 2), (np.sin, np.inf):
    x = np.full(100, 0.5)
    x[70] = odd
    try:
        with np.errstate(all="raise"):
            f(x)
    except FloatingPointError as error:
        print(error)

whole = np.arange(20.0)
print(same(np.log2(2**whole), whole), same(np.log10(10**whole), whole), same(np.exp2(whole), [float(1 << n) for n in range(20)]))
print(((-whole) ** 3)[:4].tolist(), np.exp(0), np.cos(0), np.log(1), np.hypot(3, 4), np.arctan2(0, -1) == np.pi)
print(np.sin(np.pi), np.cos(np.pi / 2), np.sin(-0.0), np.tanh(50), np.arccos(1))
