import numpy as np
import numpy.typing as npt


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except Exception as error:
            print(type(error).__name__, error)

for name in "? b B h H i I l L e f d F D i4 <f8 >f8 >u1 =c16 double intp bool".split() + [int, float, complex, bool, np.uint, None]:
    d = np.dtype(name)
    print(repr(d), d, d.name, d.kind, d.char, d.str, d.itemsize, d.byteorder, d.num, d.type, d.isnative, d.alignment)
f8 = np.dtype(float)
show(
    lambda: f8 is np.array([1.0]).dtype,
    lambda: [f8 == other for other in (float, np.float64, "f8", "float64", ">f8", np.float32, "bogus", object, str, 3)],
    lambda: f8 != int,
    lambda: np.dtype("f4") < f8,
    lambda: f8 in (np.float32, np.float64),
    lambda: {f8: 1}[np.dtype("d")],
    lambda: f8.type(1),
    lambda: f8.newbyteorder(),
    lambda: np.dtype("bogus"),
    lambda: np.dtype(3),
    lambda: isinstance(f8, np.dtype),
    lambda: np.double is np.float64,
    lambda: np.int_ is np.int64,
    lambda: npt.NDArray[np.float64],
)
show(
    lambda: np.result_type(1, 2.0),
    lambda: np.result_type("i1", 300),
    lambda: np.result_type(np.array([1], "f4"), 1j),
    lambda: np.result_type(int, "f4"),
    lambda: np.result_type(),
    lambda: np.promote_types("u8", "i1"),
    lambda: np.can_cast("i4", float),
    lambda: np.can_cast(float, "f4", "same_kind"),
    lambda: np.can_cast(">f8", "<f8", "no"),
    lambda: np.min_scalar_type(-200),
    lambda: np.min_scalar_type(1e5),
    lambda: np.isdtype(f8, ("bool", "real floating")),
)
show(
    lambda: [np.issubdtype(f8, kind) for kind in (np.floating, np.integer, np.number, float, "f4", np.generic)],
    lambda: np.issubdtype(bool, np.number),
    lambda: np.issubdtype(np.signedinteger, np.integer),
    lambda: [np.isscalar(v) for v in (1, 2.0, "a", np.int8(1), np.array(1), [1], None)],
    lambda: (np.pi, np.e, np.euler_gamma, np.inf, np.nan, np.newaxis, np.__version__),
)
for code in "efdF":
    info = np.finfo(code)
    print(repr(info), info, [info.eps, info.tiny, info.max, info.epsneg, info.bits, info.nmant, info.smallest_subnormal])
show(
    lambda: np.iinfo(np.int8),
    lambda: np.iinfo("u8").max,
    lambda: str(np.iinfo(int)),
    lambda: np.iinfo(float),
    lambda: np.finfo(int),
    lambda: np.finfo(1.0).eps,
)

one, big = np.array([1.0, 0.0]), np.float64(1e308)
with np.errstate(all="raise"):
    print(np.geterr())
    show(lambda: one / 0, lambda: big * 10, lambda: 1 / big / 1e300, lambda: big * np.inf - np.inf, lambda: np.int64(1) // 0)
    show(lambda: np.int64(2**62) * 2, lambda: np.uint8(1) - 2, lambda: -np.int8(-128), lambda: np.array([2**62]) * 2)
    show(lambda: np.True_ / np.False_, lambda: np.int8(1) / np.int8(0), lambda: np.int8(1) / np.uint8(0), lambda: np.int8(1) / 0.0)
    show(lambda: np.True_ + np.int8(127), lambda: np.int8(127) + np.True_, lambda: np.int8(127) + True, lambda: np.True_ / 0)
    show(lambda: (one - 2) ** 0.5, lambda: np.float64(-1) ** 0.5, lambda: np.float32(1e300), lambda: one.__setitem__(0, 10**400))
    with np.errstate(divide="ignore"):
        print(1 / one)
print(np.geterr(), np.seterr(over="ignore"), np.geterr())
with np.errstate(all="call", call=lambda words, flags: print(words, flags)):
    one / 0


@np.errstate(all="ignore")
def quiet():
    return one / 0


show(
    lambda: quiet(),
    lambda: quiet.__name__,
    lambda: np.seterr(all="bogus"),
    lambda: str(np.exceptions.AxisError(2, 1)),
    lambda: np.exceptions.AxisError.__bases__,
)

x = np.array([[1e-9, 1.23456789], [100.5, np.nan]])
print(np.get_printoptions())
with np.printoptions(precision=3, suppress=True, nanstr="?", sign="+") as options:
    print(x, repr(x), x[0, 1], options["precision"])
with np.printoptions(formatter={"float": "{:6.2f}".format, "int_kind": hex}, threshold=5, edgeitems=1):
    print(x, repr(x), np.array(range(10)), np.array([True]), repr(np.array(1.0)), np.array(1.0))
with np.printoptions(threshold=np.inf, linewidth=30):
    print(np.array(range(20)))
show(
    lambda: np.array2string(x, precision=2, separator=", ", floatmode="fixed"),
    lambda: np.array2string(x, formatter={"all": str}),
    lambda: np.array_repr(x, precision=1),
    lambda: np.array_str(x, suppress_small=True),
    lambda: np.set_printoptions(sign="x"),
    lambda: np.set_printoptions(precision=1.5),
    lambda: np.set_printoptions(threshold=np.nan),
    lambda: x,
)
