from fractions import Fraction as F
import copy


class Matrix:
    def __init__(self, rows):
        self.rows = [list(r) for r in rows]

    @classmethod
    def identity(cls, n):
        return cls([int(i == j) for j in range(n)] for i in range(n))

    @property
    def T(self):
        return type(self)(zip(*self.rows))

    def __len__(self):
        return len(self.rows)

    def __getitem__(self, ij):
        i, j = ij
        return self.rows[i][j]

    def __matmul__(self, other):
        return Matrix([[sum(a * b for a, b in zip(r, c, strict=True)) for c in other.T.rows] for r in self.rows])

    def __rmul__(self, k):
        return Matrix([[k * x for x in r] for r in self.rows])

    def __pow__(self, n):
        if n < 0:
            return self.inverse() ** -n
        result, base = Matrix.identity(len(self)), self
        while n:
            n, odd = divmod(n, 2)
            if odd:
                result @= base
            base = base @ base
        return result

    def __eq__(self, other):
        return isinstance(other, Matrix) and self.rows == other.rows

    def inverse(self):
        n = len(self)
        a = [r + e for r, e in zip(copy.deepcopy(self.rows), self.identity(n).rows)]
        for c in range(n):
            for p in range(c, n):
                if a[p][c]:
                    break
            else:
                raise ZeroDivisionError("singular matrix")
            a[c], a[p] = a[p], a[c]
            a[c] = [F(x) / a[c][c] for x in a[c]]
            for r in set(range(n)) - {c}:
                a[r] = [x - a[r][c] * y for x, y in zip(a[r], a[c])]
        return Matrix(r[n:] for r in a)

    def __str__(self):
        w = max(len(str(x)) for r in self.rows for x in r)
        return "\n".join("[" + " ".join(f"{x!s:>{w}}" for x in r) + "]" for r in self.rows)


hilbert = Matrix([[F(1, i + j + 1) for j in range(4)] for i in range(4)])
print(hilbert, hilbert ** -1, 2 * hilbert.T, sep="\n\n")
print(hilbert @ hilbert.inverse() == Matrix.identity(4), (Matrix([[1, 1], [1, 0]]) ** 200)[0, 1])
for bad in (lambda: Matrix([[1, 2], [2, 4]]).inverse(), lambda: hilbert @ Matrix([[1]]), lambda: hilbert * 2):
    try:
        bad()
    except Exception as e:
        print(repr(e))
