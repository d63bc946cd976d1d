import numpy as np


def show(*values):
    for value in values:
        print(repr(value))


def refused(call):
    try:
        call()
    except (ValueError, TypeError, IndexError) as error:
        print(type(error).__name__, error)


a = np.arange(6).reshape(2, 3)
show(np.meshgrid([1, 2, 3], [0.5, 1.5]), np.meshgrid([1, 2], [3], indexing="ij", sparse=True))
show(np.mgrid[0:2, -1:1:3j], np.ogrid[0:1:0.4], np.ogrid[:2, :3], np.indices((1, 2), np.int8))
show(np.fromfunction(lambda i, j: i * 10 + j, (2, 2)), a[np.ix_([1], [True, False, True])])
show(np.r_[1:3, 7, np.float32([0.5])], np.r_[np.int8([1]), 2], np.r_["1,2,0", [1, 2], 0:1:2j], np.c_[a, [8, 9]])
show(a[np.s_[::-1, 1]], np.logspace(0, 3, 4, base=2), np.geomspace(-1, -1000, 4))
show(list(np.ndindex(2, 1)), list(np.ndenumerate(a[:, ::2].T)), np.argwhere(a % 4 == 1), np.flatnonzero(a > 3))
show(np.unravel_index(a.argmax(), a.shape), np.unravel_index([1, 4], (2, 3), "F"))
show(np.ravel_multi_index(([0, 1], [5, -1]), (2, 3), mode=("raise", "wrap")))
show(np.take_along_axis(a, (-a).argsort(1), 1))
refused(lambda: np.unravel_index(6, (2, 3)))

show(np.diag([1, 2], -1), np.diag(a, 1), np.diagflat([[1.5], [2]]), np.tri(2, 3, dtype=int), np.triu(a, 1), np.tril(a))
show(np.triu_indices(3, 1), np.tril_indices(2, m=3), np.diag_indices(2))
tall = np.zeros((2, 5), int).T
np.fill_diagonal(tall, [1, 2, 3], wrap=True)
show(tall)

show(np.atleast_1d(1), np.atleast_2d([1], 2), np.atleast_3d(a).shape, np.broadcast_arrays([[1], [2]], [3, 4]))
show(np.rot90(a), np.rot90(a, -1), np.flipud(a), np.fliplr(a), np.shares_memory(np.rot90(a, 2), a))
show(np.dstack([[1, 2], [3, 4]]), np.column_stack([a, [0.5, 1]]), np.block([[a, np.zeros((2, 1))], [np.ones(4)]]))
show(np.resize(a, (2, 4)), np.array_split(np.arange(5), 3), np.hsplit(a, [1]), np.vsplit(a, 2))
refused(lambda: np.split(a, 2, axis=1))
refused(lambda: np.block([[1], 2]))

show(np.insert(a, 1, [7, 8], axis=1), np.insert(a, [4, 0, 4], [7, 8, 9]), np.delete(a, -1, 1), np.delete(a, np.s_[::2]))
show(np.isfortran(np.insert(a.T, 0, 1, axis=0)), np.trim_zeros([0, 1, 0, 2, 0]))
refused(lambda: np.delete(a, 2, axis=0))

for mode in "constant edge wrap reflect symmetric linear_ramp maximum minimum mean median".split():
    print(mode, np.pad([1, 2, 6], (4, 7), mode))
show(np.pad([1, 2, 6], 6, "reflect", reflect_type="odd"), np.pad(a, ((1, 0), (0, 2)), constant_values=(7, 8)))
show(np.pad(a, 1, "mean", stat_length=2), np.pad([4.0], 2, "linear_ramp", end_values=(1, 5)))
refused(lambda: np.pad(a, 1, "edge", constant_values=1))
refused(lambda: np.pad(a, -1))
