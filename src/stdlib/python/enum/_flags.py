"""Enumerations whose members combine as sets of bits."""

from enum import Enum, ReprEnum, StrEnum, auto

__all__ = ["CONFORM", "EJECT", "KEEP", "STRICT", "Flag", "FlagBoundary", "IntFlag", "show_flag_values"]
__name__ = "enum"


class FlagBoundary(StrEnum):
    STRICT = auto()
    CONFORM = auto()
    EJECT = auto()
    KEEP = auto()


STRICT, CONFORM, EJECT, KEEP = FlagBoundary


def show_flag_values(value):
    value = value.value if isinstance(value, Enum) else value
    if value < 0:
        raise ValueError(f"{value!r} is not a positive integer")
    return [1 << place for place in range(value.bit_length()) if value >> place & 1]


def _binary(value, width):
    digits = max(width, value.bit_length())
    return f"0b{int(value < 0)} {value & (1 << digits) - 1:0{digits}b}"


def _combination(cls, bits):
    """A value that no one member has, named after those that make it up."""
    new = object.__new__(cls) if cls._member_type_ is object else cls._member_type_.__new__(cls, bits)
    unknown, unlisted = bits & ~cls._flag_mask_, bits & cls._flag_mask_ & ~cls._singles_mask_
    parts = list(cls._iter_member_(bits))
    if unlisted:
        parts += [one for one in cls._member_map_.values() if one not in parts and 0 < one._value_ == one._value_ & bits]
    names = [part._name_ for part in parts]
    for part in parts:
        unlisted &= ~part._value_
    if names and unknown | unlisted:
        names.append(cls._numeric_repr_(unknown | unlisted))
    new._value_, new._name_ = bits, "|".join(names) or None
    return new


class Flag(Enum, boundary=STRICT):
    _kind_ = "flag"
    _numeric_repr_ = repr

    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        return 1 << max(last_values).bit_length() if count else start

    @staticmethod
    def _is_listed_(value):
        return isinstance(value, int) and value > 0 and value & value - 1 == 0

    @classmethod
    def _members_made_(cls):
        every = singles = 0
        for one in cls._member_map_.values():
            every |= one._value_
            singles |= one._value_ if cls._is_listed_(one._value_) else 0
        cls._flag_mask_, cls._singles_mask_, cls._all_bits_ = every, singles, (1 << every.bit_length()) - 1

    @classmethod
    def _iter_member_(cls, value):
        return iter([one for one in cls if one._value_ & value])

    @classmethod
    def _missing_(cls, value):
        if not isinstance(value, int):
            raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        bits, allowed, every = int(value), cls._flag_mask_, cls._all_bits_
        if not ~every <= bits <= every or bits & (every ^ allowed):
            if cls._boundary_ is STRICT:
                width = max(bits.bit_length(), allowed.bit_length())
                shown = f"\n    given {_binary(bits, width)}\n  allowed {_binary(allowed, width)}"
                raise ValueError(f"{cls!r} invalid value {value!r}{shown}")
            if cls._boundary_ is EJECT:
                return value
            if cls._boundary_ is CONFORM:
                bits &= allowed
            elif bits < 0:
                bits += max(every + 1, 1 << bits.bit_length())
        if bits < 0:
            bits += every + 1
        known = cls._value2member_map_
        if bits not in known:
            known[bits] = _combination(cls, bits)
        return known[bits]

    def __contains__(self, other):
        if not isinstance(other, type(self)):
            kinds = f"{type(other).__qualname__!r} and {type(self).__qualname__!r}"
            raise TypeError(f"unsupported operand type(s) for 'in': {kinds}")
        return other._value_ & self._value_ == other._value_

    def __iter__(self):
        return self._iter_member_(self._value_)

    def __len__(self):
        return self._value_.bit_count()

    def __bool__(self):
        return self._value_ != 0

    def __repr__(self):
        name = "" if self._name_ is None else f".{self._name_}"
        return f"<{type(self).__name__}{name}: {self._value_!r}>"

    def __str__(self):
        return type(self).__name__ + (f"({self._value_!r})" if self._name_ is None else f".{self._name_}")

    def __or__(self, other):
        bits = _bits(self, other)
        return NotImplemented if bits is None else _with_bits(self, self._value_ | bits)

    def __and__(self, other):
        bits = _bits(self, other)
        return NotImplemented if bits is None else _with_bits(self, self._value_ & bits)

    def __xor__(self, other):
        bits = _bits(self, other)
        return NotImplemented if bits is None else _with_bits(self, self._value_ ^ bits)

    def __invert__(self):
        keeps_others = self._boundary_ is KEEP or self._boundary_ is EJECT
        return _with_bits(self, ~self._value_ if keeps_others else self._singles_mask_ & ~self._value_)

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__


def _bits(flag, other):
    if type(other) is type(flag):
        return other._value_
    return int(other) if flag._member_type_ is not object and isinstance(other, flag._member_type_) else None


def _with_bits(flag, bits):
    known = flag._value2member_map_.get(bits)
    return type(flag)(bits) if known is None else known


class IntFlag(int, ReprEnum, Flag, boundary=KEEP):
    # Those of `int` would come first.
    __or__ = __ror__ = Flag.__or__
    __and__ = __rand__ = Flag.__and__
    __xor__ = __rxor__ = Flag.__xor__
    __invert__ = Flag.__invert__
