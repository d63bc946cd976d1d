import numpy as np


def counting(*shape):
    return (np.arange(int(np.prod(shape))) * 7 % 11 - 5).reshape(shape)


for subscripts, *shapes in [
    ("ii", (3, 3)),
    ("ii->i", (3, 3)),
    ("ji", (2, 3)),
    ("aB", (2, 3)),
    ("ij->", (2, 3)),
    ("iji->j", (2, 3, 2)),
    ("i,i", (4,), (4,)),
    ("i,j", (2,), (3,)),
    ("i,i", (3,), (1,)),
    (",ij", (), (2, 2)),
    ("ij,jk", (2, 3), (3, 2)),
    ("ij,jk", (2, 0), (0, 2)),
    ("ij, kj -> ki", (2, 3), (4, 3)),
    ("ij,ij->i", (2, 3), (2, 3)),
    ("ij,ij->ij", (2, 1), (1, 3)),
    ("bij,bjk->kbi", (2, 2, 3), (2, 3, 2)),
    ("...ij,...j", (2, 1, 2, 3), (3, 3)),
    ("i...i", (2, 3, 2)),
    ("i...,...i->i...", (2, 3), (3, 2)),
    ("ijk,jil->kl", (3, 4, 2), (4, 3, 2)),
    ("i,ij,j", (2,), (2, 3), (3,)),
    ("ij,jk,ki,l->l", (2, 3), (3, 4), (4, 2), (2,)),
    ("ab,ab,ab->b", (2, 3), (2, 3), (2, 3)),
    ("pi,qj,ijk,rk->pqr", (2, 3), (2, 3), (3, 3, 3), (1, 3)),
]:
    operands = [counting(*shape) for shape in shapes]
    result = np.einsum(subscripts, *operands)
    print(subscripts, type(result).__name__, result.shape, result.flags.c_contiguous, result.tolist())
    print(np.array_equal(np.einsum(subscripts, *[1.0 * x for x in operands], optimize=True), result))

a = counting(3, 3)
np.einsum("ii->i", a)[:] = 100
print(a, np.einsum(a, [0, 1], a, [1, 2], [2, 0]), np.einsum(a, [..., 1], [...]), np.einsum(a, [0, 0]))
print(repr(np.einsum("ij->i", a.astype("i1") + 20)), np.einsum("i,j", [0.0, 1], [-1.0, 2]), np.einsum("i,i", a[0] > 0, a[1] > 0))
out = np.zeros(3)
print(np.einsum("ij,j", a, a[0], out=out) is out, out, np.einsum("ij->j", a, dtype=complex))

for subscripts, *operands in [("ij", a[0]), ("i", a), ("i1", a), ("i.", a), ("ij->ii", a), ("ij->k", a), ("ii", a[1:]), ("...i->i", a)]:
    try:
        np.einsum(subscripts, *operands)
    except ValueError as error:
        print(error)
for mistake in [lambda: np.einsum("i,i", a[0]), lambda: np.einsum("i,i", a[0], [1, 2]), lambda: np.einsum("i->", out, dtype=int)]:
    try:
        mistake()
    except (ValueError, TypeError) as error:
        print(type(error).__name__)
print([np.einsum("ij,ij->ij", a.T, a.T, order=order).strides for order in "CFAK"])
