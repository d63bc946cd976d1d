"""Series of polynomials. The commonest names of `polynomial`, `chebyshev` and `legendre` are built in."""
