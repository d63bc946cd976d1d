"""Series of polynomials. Only `legendre.leggauss` is built in."""
