"""Names for annotations."""

from typing import Any, Sequence, Union

from numpy import dtype, generic, ndarray

__all__ = ["ArrayLike", "DTypeLike", "NDArray"]


class NDArray:
    def __class_getitem__(cls, scalar):
        return ndarray[tuple[Any, ...], dtype[scalar]]


ArrayLike = Union[ndarray, generic, complex, Sequence[Any]]
DTypeLike = Union[dtype, type, str]
