"""The factorisations, with their options and their named results."""

from collections import namedtuple

import numpy as np
from numpy.linalg import _cholesky, _eig, _eigh, _qr, _slogdet, _svd

__all__ = ["cholesky", "eig", "eigvals", "eigh", "eigvalsh", "qr", "slogdet", "svd", "svdvals"]

EigResult = namedtuple("EigResult", "eigenvalues eigenvectors")
EighResult = namedtuple("EighResult", "eigenvalues eigenvectors")
QRResult = namedtuple("QRResult", "Q R")
SlogdetResult = namedtuple("SlogdetResult", "sign logabsdet")
SVDResult = namedtuple("SVDResult", "U S Vh")


def _transposed(a):
    """What is no matrix is left for the factorisation to refuse."""
    a = np.asarray(a)
    return a.mT if a.ndim > 1 else a


def cholesky(a, /, *, upper=False):
    # Adding zero makes the copy, and clears the negative zeros of literals such as -2j.
    return np.add(_cholesky(_transposed(a)).mT, 0, order="C") if upper else _cholesky(a)


def slogdet(a):
    return SlogdetResult(*_slogdet(a))


def eig(a):
    return EigResult(*_eig(a))


def eigvals(a):
    return _eig(a, False)[0]


def _as_lower(a, triangle):
    if triangle.upper() not in ("L", "U"):
        raise ValueError("UPLO argument must be 'L' or 'U'")
    return a if triangle.upper() == "L" else _transposed(a).conj()


def eigh(a, UPLO="L"):
    return EighResult(*_eigh(_as_lower(a, UPLO)))


def eigvalsh(a, UPLO="L"):
    return _eigh(_as_lower(a, UPLO), False)[0]


def qr(a, mode="reduced"):
    if mode in ("f", "full", "e", "economic"):
        _unsupported(f"numpy.linalg.qr(mode={mode!r})")
    if mode not in ("reduced", "complete", "r", "raw"):
        raise ValueError(f"Unrecognized mode '{mode}'")
    packed, factors, q = _qr(a, mode in ("reduced", "complete"), mode == "complete")
    if mode == "raw":
        return packed.mT, factors
    r = np.triu(packed if mode == "complete" else packed[..., : factors.shape[-1], :])
    return r if mode == "r" else QRResult(q, r)


def svd(a, full_matrices=True, compute_uv=True, hermitian=False):
    if not hermitian:
        u, s, vh = _svd(a, compute_uv, full_matrices)
        return SVDResult(u, s, vh) if compute_uv else s
    values, vectors = _eigh(a, compute_uv)
    order = np.argsort(abs(values))[..., ::-1]
    values = np.take_along_axis(values, order, -1)
    if not compute_uv:
        return abs(values)
    u = np.take_along_axis(vectors, order[..., None, :], -1)
    return SVDResult(u, abs(values), np.where(values[..., None, :] < 0, -u, u).mT.conj())


def svdvals(x, /):
    return _svd(x, False)[1]
