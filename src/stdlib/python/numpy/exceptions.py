"""NumPy's own exceptions and warnings."""


class AxisError(ValueError, IndexError):
    """An axis that the array does not have."""

    def __init__(self, axis, ndim=None, msg_prefix=None):
        if ndim is None and msg_prefix is None:
            self._message, self.axis, self.ndim = axis, None, None
            return
        self.axis, self.ndim = axis, ndim
        self._message = f"axis {axis} is out of bounds for array of dimension {ndim}"
        if msg_prefix is not None:
            self._message = f"{msg_prefix}: {self._message}"

    def __str__(self):
        return str(self._message)


class UFuncTypeError(TypeError):
    """A ufunc cannot take, or cannot give, these dtypes."""


class DTypePromotionError(TypeError):
    """No dtype holds them all."""


class TooHardError(RuntimeError):
    """The work allowed was not enough to decide."""


class ComplexWarning(RuntimeWarning):
    """A cast has dropped an imaginary part."""


class RankWarning(RuntimeWarning):
    """A fit is poorly conditioned."""


class VisibleDeprecationWarning(UserWarning):
    """A deprecation that is shown by default."""


class ModuleDeprecationWarning(DeprecationWarning):
    """A deprecated module."""
