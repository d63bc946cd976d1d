# Linear algebra by hand, as in a first course: LU, Gram-Schmidt, Thomas and conjugate gradients.
from numpy import *


def lu(A):
    A = array(A, float)
    n = len(A)
    perm = arange(n)
    for k in range(n - 1):
        p = k + argmax(abs(A[k:, k]))
        if p != k:
            A[[k, p]] = A[[p, k]]
            perm[k], perm[p] = perm[p], perm[k]
        for i in range(k + 1, n):
            A[i, k] /= A[k, k]
            A[i, k + 1 :] -= A[i, k] * A[k, k + 1 :]
    return perm, tril(A, -1) + eye(n), triu(A)


def substitute(L, U, b):
    x = copy(b)
    for i in range(size(b)):
        x[i] -= dot(L[i, :i], x[:i])
    for i in range(size(b) - 1, -1, -1):
        x[i] = (x[i] - dot(U[i, i + 1 :], x[i + 1 :])) / U[i, i]
    return x


def thomas(a, b, c, d):
    b, d = b.copy(), d.copy()
    for i in range(1, len(d)):
        w = a[i - 1] / b[i - 1]
        b[i] = b[i] - w * c[i - 1]
        d[i] = d[i] - w * d[i - 1]
    d[-1] /= b[-1]
    for i in range(len(d) - 2, -1, -1):
        d[i] = (d[i] - c[i] * d[i + 1]) / b[i]
    return d


A = [[2, 1, 4, 1], [3, 4, -1, -1], [1, -4, 1, 5], [2, -2, 1, 3]]
perm, L, U = lu(A)
print(perm, L, U, sep="\n")
print("x =", around(substitute(L, U, array([-4.0, 3, 9, 7])[perm]), 10))
print("|det| =", round(abs(prod(diag(U))), 8))
testing.assert_allclose(matmul(L, U), asarray(A)[perm], atol=1e-12)

Q = array(A, dtype=double)
for j in range(shape(Q)[1]):
    Q[:, j] -= Q[:, :j] @ (Q[:, :j].T @ Q[:, j])
    Q[:, j] /= linalg.norm(Q[:, j])
print("Gram-Schmidt matches qr up to signs:", allclose(abs(Q), abs(linalg.qr(A)[0])))
try:
    linalg.inv([[1, 2], [2, 4]])
except linalg.LinAlgError as error:
    print("error:", error)

n = 30
b = linspace(0, 1, n) ** 2
direct = thomas(-ones(n - 1), full(n, 2.5), -ones(n - 1), b)
M = 2.5 * eye(n) - eye(n, k=1) - eye(n, k=-1)
x, r, p = zeros(n), b.copy(), b.copy()
for k in range(1, 16):
    Mp, rr = M @ p, r @ r
    x += rr / (p @ Mp) * p
    r -= rr / (p @ Mp) * Mp
    p = r + (r @ r) / rr * p
    if k % 5 == 0:
        print("CG step", k, "error %.3e" % max(abs(x - direct)))
