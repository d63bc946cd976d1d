"""Linear algebra. `norm`, `solve`, `inv` and `det` are natives, and the rest is in parts."""


class LinAlgError(ValueError):
    """A matrix has the wrong shape, or lacks a property that the routine needs."""
