"""The decorator that checks an enumeration, and `enum.property`."""

from enum import Flag, StrEnum, show_flag_values
from types import DynamicClassAttribute

__all__ = ["CONTINUOUS", "NAMED_FLAGS", "UNIQUE", "DynamicClassAttribute", "EnumCheck", "property", "verify"]
__name__ = "enum"


class property(DynamicClassAttribute):
    pass


class EnumCheck(StrEnum):
    CONTINUOUS = "no skipped integer values"
    NAMED_FLAGS = "multi-flag aliases may not contain unnamed flags"
    UNIQUE = "one name per value"


CONTINUOUS, NAMED_FLAGS, UNIQUE = EnumCheck


def _check_unique(enumeration):
    aliases = [f"{name} -> {one.name}" for name, one in enumeration.__members__.items() if name != one.name]
    if aliases:
        raise ValueError(f"aliases found in {enumeration!r}: {', '.join(aliases)}")


def _check_continuous(enumeration):
    values = {one.value for one in enumeration}
    if len(values) < 2:
        return
    low, high = min(values), max(values)
    if issubclass(enumeration, Flag):
        expected = [1 << place for place in range(low.bit_length(), high.bit_length())]
    else:
        expected = range(low, high)
    missing = ", ".join(str(value) for value in expected if value not in values)
    if missing:
        raise ValueError(f"invalid {enumeration._kind_} {enumeration.__name__!r}: missing values {missing}"[:256])


def _check_named_flags(enumeration):
    named, names, missing = sum(one.value for one in enumeration), [], 0
    for name, one in enumeration.__members__.items():
        if one.value > 0 and one.value & ~named:
            names.append(name)
            missing |= one.value & ~named
    if names:
        *first, last = names
        aliases = f"aliases {', '.join(first)} and {last} are" if first else f"alias {last} is"
        values = "value" if len(show_flag_values(missing)) == 1 else "combined values of"
        raise ValueError(
            f"invalid Flag {enumeration.__name__!r}: {aliases} missing {values} {missing:#x} "
            "[use enum.show_flag_values(value) for details]"
        )


class verify:
    def __init__(self, *checks):
        self.checks = checks

    def __call__(self, enumeration):
        tests = {UNIQUE: _check_unique, CONTINUOUS: _check_continuous, NAMED_FLAGS: _check_named_flags}
        for check in self.checks:
            tests[check](enumeration)
        return enumeration
