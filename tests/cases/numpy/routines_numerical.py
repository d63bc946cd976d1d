import numpy as np


def show(*values):
    for value in values:
        print(f"{value.dtype} {value.tolist()}" if isinstance(value, np.ndarray) else repr(value))


t, y = np.array([0, 0.1, 0.35, 0.4, 1.3]), np.array([1, 2.2, -0.7, 4, 9.1])
show(np.gradient(y, 0.3), np.gradient(y, t), np.gradient(y, t, edge_order=2), *np.gradient([[1, 2], [4, 8]], 2, 3))
show(np.trapezoid(y, t), np.trapezoid([[1, 2], [4, 8]], dx=0.1, axis=0), np.ediff1d([1, 4, 9], to_begin=0))
show(np.unwrap([0, 3, 6.5, -3]), np.unwrap([0, 1, 2, -1, 0], period=4), np.fix([-1.7, 1.7]))
print(np.angle([1j, -1], deg=True), np.sinc([0, 0.5]), np.i0([0, 3, -20]))
print(np.hanning(4), np.hamming(1), np.blackman(4).round(9) + 0, np.bartlett(5), np.kaiser(4, 8.6))
show(np.nan_to_num(np.float32([np.nan, np.inf])), np.nan_to_num(complex(np.nan, -np.inf), neginf=-1))
show(np.isclose([1, np.inf, np.nan], [1 + 1e-6, np.inf, np.nan]), np.isclose(1, 2), np.allclose(np.nan, np.nan, 0, 0, True))
show(np.array_equal([1, 2], [1.0, 2.0]), np.array_equal([1], [[1]]), np.array_equal(y, None), np.array_equiv([1], [[1]]))
show(np.isreal([1j, 2]), np.iscomplex(2), np.iscomplexobj([1j]), np.real_if_close([1 + 1e-15j]))

show(np.select([y < 0, y < 3], [0, y], -1), np.piecewise(y, [y < 0, y > 3], [abs, 0, lambda v: 2 * v]))
show(np.choose([1, 0, 2], [[1, 2, 3], 7, 0.5]), np.compress([0, 1, 1], y), np.extract(y > 3, t))
placed, masked = np.zeros(5, int), np.zeros(5, int)
np.place(placed, y > 2, [1, 2])
np.putmask(masked, y > 2, [1, 2])
show(placed, masked, np.packbits([1, 0, 1] * 3), np.unpackbits(np.uint8([5]), count=-1), np.binary_repr(-3, 5))

# The first result decides the dtype, so the half is lost.
ramp = np.vectorize(lambda v, scale=1: 0 if v < 0 else v * scale)
show(ramp([-1, 2.5]), ramp([[2.5], [-1]], scale=[1, 2]), ramp(1.5), *np.vectorize(divmod)([7, 9], 2))
show(np.vectorize(lambda v, p: p[v], [float], excluded=[1])([1, 0], [5, 6]))
show(np.vectorize(lambda v: v[::-1], signature="(n)->(n)")([[1, 2], [3, 4]]))
show(np.apply_along_axis(lambda v: np.diag(v), 0, [[1, 2], [3, 4]]), np.apply_along_axis(np.sum, 1, [[1, 2], [3, 4]]))

np.testing.assert_allclose([1, np.nan], [1 + 1e-9, np.nan])
for check in "allclose", "array_equal", "almost_equal", "array_less", "equal":
    for actual, desired in ([1, 2.5], np.array([1, 2])), ([1, np.nan], np.ones(2)), (np.ones(2), [1, 1, 1]), (3, 2):
        try:
            getattr(np.testing, "assert_" + check)(actual, desired)
        except AssertionError as error:
            print(error)
