"""`make_dataclass`."""

from dataclasses import dataclass
from keyword import iskeyword
from types import new_class

__all__ = ["make_dataclass"]
__name__ = "dataclasses"


def make_dataclass(cls_name, fields, *, bases=(), namespace=None, **options):
    members, hints = dict(namespace or {}), {}
    for field in fields:
        if isinstance(field, str):
            field = field, "typing.Any"
        if len(field) not in (2, 3):
            raise TypeError(f"Invalid field: {field!r}")
        name = field[0]
        if not isinstance(name, str) or not name.isidentifier():
            raise TypeError(f"Field names must be valid identifiers: {name!r}")
        if iskeyword(name):
            raise TypeError(f"Field names must not be keywords: {name!r}")
        if name in hints:
            raise TypeError(f"Field name duplicated: {name!r}")
        hints[name] = field[1]
        if len(field) == 3:
            members[name] = field[2]
    # `dataclass` reads annotations as source text.
    members["__annotations__"] = {name: hint.__name__ if isinstance(hint, type) else str(hint) for name, hint in hints.items()}
    cls = dataclass(new_class(cls_name, bases, {}, lambda body: body.update(members)), **options)
    for name, hint in hints.items():
        if name in cls.__dataclass_fields__:
            cls.__dataclass_fields__[name].type = hint
    return cls
