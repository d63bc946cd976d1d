"""Numba's settings, none of which changes anything here."""

DISABLE_JIT = 0
NUMBA_DEFAULT_NUM_THREADS = 1
NUMBA_NUM_THREADS = 1
THREADING_LAYER = "default"
