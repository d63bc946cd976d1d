"""Another name for `numba.types`."""

from numba.types import *  # noqa: F403
