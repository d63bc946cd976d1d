"""The parts of `numba.core` that scripts name."""
