import copy

import numpy as np


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except Exception as error:
            print(type(error).__name__, error)


def after(statement):
    fresh = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])
    statement(fresh)
    return fresh.tolist()


def put(index, value):
    return after(lambda array: array.__setitem__(index, value))


a = np.array([[1, 2, 3], [4, 5, 6]], np.int16)
show(
    lambda: a[1],
    lambda: a[1, -1],
    lambda: a[-1][0],
    lambda: a[np.int8(1), np.uint64(2)],
    lambda: a[:, 1],
    lambda: a[::-1, np.int64(1) :],
    lambda: a[..., None].shape,
    lambda: a[()],
    lambda: a[[1, 0]],
    lambda: a[[0, 1], [2, 0]],
    lambda: a[:, (0, 2)],
    lambda: a[range(2), 1],
    lambda: a[a > 2],
    lambda: a[[True, False]],
    lambda: a[True].shape,
    lambda: a[np.False_].shape,
    lambda: a[[]],
    lambda: a[np.array(1)],
    lambda: np.array(5)[()],
    lambda: np.array(5)[...],
    lambda: a[: 2**70].shape,
)
show(
    lambda: a[2],
    lambda: a[0, -4],
    lambda: a[0, 0, 0],
    lambda: a[1.0],
    lambda: a[np.float64(1)],
    lambda: a["x"],
    lambda: a[[0.5]],
    lambda: a[np.array([0.5])],
    lambda: a[1.0:],
    lambda: a[::0],
    lambda: a[[True]],
    lambda: a[..., ...],
    lambda: a.__delitem__(0),
    lambda: np.float64(1)[0],
    lambda: np.float64(1)[()],
    lambda: np.float64(1)[None],
)
show(
    lambda: put(0, 9),
    lambda: put((0, 1), True),
    lambda: put((1, 1), "7.5"),
    lambda: put((0, 0), None),
    lambda: put(slice(None), [7, 8, 9]),
    lambda: put((slice(None), 0), range(2)),
    lambda: put(a > 4, [0, -1]),
    lambda: put([1, 0], a),
    lambda: put((0, 0), [1]),
    lambda: put((0, 0), np.array([1])),
    lambda: put((0, 0), 1j),
    lambda: put(0, [1, 2]),
    lambda: put((5, 0), 1),
    lambda: put((0, 0), 2**70),
)
for dtype in "?bBhHiIlLefdFD":
    row = np.array([0, 0, 0, 0], dtype)
    row[0], row[1], row[2] = 1, 2.9, np.int64(100)
    row[3] = row[1]
    print(repr(row), [*row], list(reversed(row))[0])
    for value in -1, 300, np.int64(300):
        try:
            row[0] = value
            print(row[0], end=" ")
        except OverflowError as error:
            print(error, end=" ")
    print()

top, bottom = a
first, *rest = top
top[0] = 10
print(a, first, rest, top.base is a, a[0][1:].base is a, a.base, a[[0]].flags.owndata, [row.tolist() for row in reversed(a)])
show(
    lambda: len(a),
    lambda: len(np.array(1)),
    lambda: iter(np.array(1)),
    lambda: 5 in a,
    lambda: 7 in a,
    lambda: [4, 0, 0] in a,
    lambda: bool(a[:1, :1]),
    lambda: bool(a),
    lambda: bool(a[:0]),
    lambda: hash(a),
    lambda: int(np.array(2.5)),
    lambda: float(a[0]),
    lambda: complex(np.array(2)),
    lambda: "abc"[np.array(1)],
    lambda: "abc"[np.array([1])],
    lambda: f"{a[0]} {np.array(2.5):.3f} {a[0]!r}",
    lambda: f"{a:d}",
    lambda: "%d %s" % (np.array(2.5), a[0]),
    lambda: list(enumerate(a[0])),
    lambda: dict(zip(a[0], a[1])),
)
show(
    lambda: (a.shape, a.ndim, a.size, a.strides, a.itemsize, a.nbytes, a.dtype, a.T.strides, a.mT.shape),
    lambda: a.flags,
    lambda: a.T.flags["F"],
    lambda: a.real is a,
    lambda: a.imag,
    lambda: a.bogus,
    lambda: setattr(a, "ndim", 1),
    lambda: setattr(a, "bogus", 1),
    lambda: setattr(a.T, "shape", 6),
    lambda: setattr(a, "shape", 5),
    lambda: setattr(a, "imag", 1),
)
show(
    lambda: after(lambda b: setattr(b, "shape", (3, -1))),
    lambda: after(lambda b: setattr(b, "flat", [1, 2])),
    lambda: after(lambda b: setattr(b, "real", 0)),
    lambda: after(lambda b: b.T.flat.__setitem__(slice(None, None, 2), [0, 9])),
    lambda: list(a.T.flat),
    lambda: a.T.flat[1],
    lambda: a.flat[-1],
    lambda: a.flat[1:5:2],
    lambda: a.T.flat[[[0, 1], [2, 3]]],
    lambda: a.flat[9],
    lambda: a.flat[0, 0],
    lambda: len(a.flat),
    lambda: np.array(a.flat),
    lambda: a.flat == 2,
)

z = np.array([1 + 2j, 3 + 4j])
z.imag = [5, 6]
z.real[0] = -1
print(z)
nested = {"a": a, "again": a, "item": a[0, 0], "z": z[0]}
deep, shallow = copy.deepcopy(nested), copy.copy(a.T)
a[0, 0] = 0
print(deep, deep["a"] is deep["again"], shallow.strides, shallow[0, 0])
a.flags.writeable = False
show(
    lambda: a.__setitem__((0, 0), 1),
    lambda: a[0].__setitem__(0, 1),
    lambda: a.__iadd__(1),
    lambda: a[0].setflags(write=True),
    lambda: a.setflags(write=True),
    lambda: a.flags.writeable,
)
