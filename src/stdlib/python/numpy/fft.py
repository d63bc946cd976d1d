"""Discrete Fourier transforms, made of the natives that work along one axis."""

import numpy as _np

# fmt: off
__all__ = [
    "fft", "ifft", "rfft", "irfft", "hfft", "ihfft", "fft2", "ifft2", "rfft2", "irfft2",
    "fftn", "ifftn", "rfftn", "irfftn", "fftfreq", "rfftfreq", "fftshift", "ifftshift",
]
# fmt: on


def _delivered(result, out):
    if out is None:
        return result
    if not isinstance(out, _np.ndarray):
        raise TypeError("return arrays must be of ArrayType")
    if out.shape != result.shape:
        raise ValueError("output array has wrong shape.")
    _np.copyto(out, result)
    return out


def fft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_forward(a, a.shape[axis] if n is None else n, axis, norm, "forward"), out)


def ifft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_backward(a, a.shape[axis] if n is None else n, axis, norm, "backward"), out)


def rfft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_from_real(a, a.shape[axis] if n is None else n, axis, norm, "forward"), out)


def irfft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_to_real(a, 2 * a.shape[axis] - 2 if n is None else n, axis, norm, "backward"), out)


def hfft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_to_real(a.conj(), 2 * a.shape[axis] - 2 if n is None else n, axis, norm, "forward"), out)


def ihfft(a, n=None, axis=-1, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_from_real(a, a.shape[axis] if n is None else n, axis, norm, "backward").conj(), out)


def _deprecated(message):
    import warnings

    warnings.warn(message, DeprecationWarning, stacklevel=4)


def _steps(a, s, axes):
    """The length, or None for the usual one, and the axis of each transform."""
    if axes is None:
        if s is not None:
            _deprecated("`axes` should not be `None` if `s` is not `None` (Deprecated in NumPy 2.0).")
        axes = range(-(a.ndim if s is None else len(s)), 0)
    for axis in axes:
        if not -a.ndim <= axis < a.ndim:
            raise IndexError(f"index {axis} is out of bounds for axis 0 with size {a.ndim}")
    if s is None:
        return [(None, axis) for axis in axes]
    if len(s) != len(axes):
        raise ValueError("Shape and axes have different lengths.")
    if any(n is None for n in s):
        _deprecated("Passing an array containing `None` values to `s` is deprecated in NumPy 2.0.")
    return [(a.shape[axis] if n == -1 else n, axis) for n, axis in zip(s, axes)]


def _along_each(transform, a, steps, norm):
    for n, axis in reversed(steps):
        a = transform(a, n, axis, norm)
    return a


def fftn(a, s=None, axes=None, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_along_each(fft, a, _steps(a, s, axes), norm), out)


def ifftn(a, s=None, axes=None, norm=None, out=None):
    a = _np.asarray(a)
    return _delivered(_along_each(ifft, a, _steps(a, s, axes), norm), out)


def rfftn(a, s=None, axes=None, norm=None, out=None):
    a = _np.asarray(a)
    steps = _steps(a, s, axes)
    return _delivered(_along_each(fft, rfft(a, *steps[-1], norm), steps[:-1], norm), out)


def irfftn(a, s=None, axes=None, norm=None, out=None):
    a = _np.asarray(a)
    steps = _steps(a, s, axes)
    return irfft(_along_each(ifft, a, steps[:-1], norm), *steps[-1], norm, out)


def fft2(a, s=None, axes=(-2, -1), norm=None, out=None):
    return fftn(a, s, axes, norm, out)


def ifft2(a, s=None, axes=(-2, -1), norm=None, out=None):
    return ifftn(a, s, axes, norm, out)


def rfft2(a, s=None, axes=(-2, -1), norm=None, out=None):
    return rfftn(a, s, axes, norm, out)


def irfft2(a, s=None, axes=(-2, -1), norm=None, out=None):
    return irfftn(a, s, axes, norm, out)


def _spacing(n, d, device):
    if not isinstance(n, (int, _np.integer)):
        raise ValueError("n should be an integer")
    if device not in (None, "cpu"):
        raise ValueError(f'Device not understood. Only "cpu" is allowed, but received: {device}')
    return 1.0 / (n * d)


def fftfreq(n, d=1.0, device=None):
    spacing = _spacing(n, d, device)
    if n < 0:
        raise ValueError("negative dimensions are not allowed")
    cycles = _np.arange(n, dtype=int)
    cycles[(int(n) + 1) // 2 :] -= int(n)
    return cycles * spacing


def rfftfreq(n, d=1.0, device=None):
    spacing = _spacing(n, d, device)
    return _np.arange(n // 2 + 1, dtype=int) * spacing


def _rolled(x, axes, direction):
    x = _np.asarray(x)
    if axes is None:
        axes = range(x.ndim)
    elif isinstance(axes, (int, _np.integer)):
        axes = [axes]
    if len(axes) == 0:
        return x.copy()
    return _np.roll(x, [direction * (x.shape[axis] // 2) for axis in axes], tuple(axes))


def fftshift(x, axes=None):
    return _rolled(x, axes, 1)


def ifftshift(x, axes=None):
    return _rolled(x, axes, -1)
