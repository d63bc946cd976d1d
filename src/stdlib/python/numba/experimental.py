"""`jitclass`, which gives back the very class."""

from numba import _watch_overflow
from numba.types import Type


def _adopt(cls):
    for member in vars(cls).values():
        for part in "fget", "fset", "__func__":
            _watch_overflow(getattr(member, part, member))
    cls.class_type = Type(f"jitclass.{cls.__name__}")
    cls.class_type.instance_type = Type(f"instance.jitclass.{cls.__name__}")
    return cls


def jitclass(cls_or_spec=None, spec=None):
    return _adopt(cls_or_spec) if isinstance(cls_or_spec, type) else _adopt
