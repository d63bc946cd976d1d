"""Integers as bits and digits."""

from operator import index

import numpy as np
from numpy._composing import checked_axis

__all__ = ["packbits", "unpackbits", "binary_repr", "base_repr"]


def bit_values(bitorder):
    if bitorder not in ("big", "little"):
        raise ValueError("'order' must be either 'little' or 'big'")
    values = np.array([1, 2, 4, 8, 16, 32, 64, 128], np.uint8)
    return values[::-1] if bitorder == "big" else values


def with_axis_last(a, axis):
    if axis is None or a.ndim == 0:
        a = a.ravel()
    axis = checked_axis(axis or 0, a.ndim)
    return a.swapaxes(axis, -1), axis


def resized(lanes, length):
    result = np.zeros(lanes.shape[:-1] + (length,), np.uint8)
    result[..., : lanes.shape[-1]] = lanes[..., :length]
    return result


def packbits(a, /, axis=None, bitorder="big"):
    a = np.asarray(a)
    if a.dtype.kind not in "biu":
        raise TypeError("Expected an input array of integer or boolean data type")
    lanes, axis = with_axis_last(a != 0, axis)
    count = (lanes.shape[-1] + 7) // 8
    octets = resized(lanes, 8 * count).reshape(lanes.shape[:-1] + (count, 8))
    packed = (octets * bit_values(bitorder)).sum(-1, np.uint8)
    return np.asarray(packed.swapaxes(axis, -1), order="F" if axis is not None and np.isfortran(a) else "C")


def unpackbits(a, /, axis=None, count=None, bitorder="big"):
    a = np.asarray(a)
    if a.dtype != np.uint8:
        raise TypeError("Expected an input array of unsigned byte data type")
    lanes, axis = with_axis_last(a, axis)
    length = 8 * lanes.shape[-1]
    bits = (lanes[..., None] & bit_values(bitorder) != 0).reshape(lanes.shape[:-1] + (length,))
    if count is not None:
        if count < -length:
            raise ValueError("-count larger than number of elements")
        length = count if count >= 0 else length + count
    return np.asarray(resized(bits, length).swapaxes(axis, -1), order="F" if np.isfortran(a) else "C")


def binary_repr(num, width=None):
    num = index(num)
    if width is None:
        return format(num, "b")
    needed = num.bit_length() if num >= 0 else (~num).bit_length() + 1
    if width < needed:
        raise ValueError(f"Insufficient bit width={width} provided for binwidth={needed}")
    return format(num % 2**width, "b").zfill(width)


def base_repr(number, base=2, padding=0):
    if not 2 <= base <= 36:
        raise ValueError(f"Bases {'less than 2' if base < 2 else 'greater than 36'} not handled in base_repr.")
    rest, digits = abs(int(number)), ""
    while rest:
        rest, digit = divmod(rest, base)
        digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[digit] + digits
    return ("-" if number < 0 else "") + "0" * padding + digits or "0"
