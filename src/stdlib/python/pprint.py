"""Prints a value on one line if it fits, and otherwise with each of its items on a line of its own."""

import sys as _sys
from collections import ChainMap as _ChainMap, Counter as _Counter, OrderedDict as _OrderedDict
from collections import UserDict as _UserDict, UserList as _UserList, UserString as _UserString
from collections import defaultdict as _defaultdict, deque as _deque
from types import MappingProxyType as _MappingProxyType, SimpleNamespace as _SimpleNamespace

__all__ = ["pprint", "pformat", "isreadable", "isrecursive", "saferepr", "PrettyPrinter", "pp"]

_SCALARS = {str, bytes, bytearray, float, complex, bool, type(None)}
_CONTAINERS = (
    dict, list, tuple, set, frozenset, str, bytes, bytearray, _OrderedDict, _Counter, _defaultdict, _deque, _ChainMap,
    _UserDict, _UserList, _UserString, _MappingProxyType, _SimpleNamespace,
)


class _AnyOrder:
    """A key that orders what cannot be compared by its type."""

    def __init__(self, value):
        self.value = value

    def __lt__(self, other):
        try:
            return self.value < other.value
        except TypeError:
            return (str(type(self.value)), id(self.value)) < (str(type(other.value)), id(other.value))


def _shape(value):
    """The standard container as which it prints, if any."""
    cls = type(value)
    for base in cls.__mro__:
        if base in _CONTAINERS:
            return base if cls.__repr__ is base.__repr__ and not (base is tuple and hasattr(cls, "_fields")) else None
    return None


def _shown_fields(value):
    """Those of a dataclass whose `__repr__` was made for it."""
    if not hasattr(type(value), "__dataclass_fields__"):
        return None
    from dataclasses import fields

    is_generated = getattr(type(value).__repr__, "__module__", None) == "dataclasses"
    return [(field.name, getattr(value, field.name)) for field in fields(value) if field.repr] if is_generated else None


def _recursion(value):
    return f"<Recursion on {type(value).__name__} with id={id(value)}>"


def _pack(parts, room, reserve):
    """Joins the parts into runs whose reprs fit in the room. The last leaves `reserve` columns free."""
    runs = []
    for count, part in enumerate(parts, 1):
        if runs and len(repr(runs[-1] + part)) <= room - (reserve if count == len(parts) else 0):
            runs[-1] += part
        else:
            runs.append(part)
    return runs


def _words(line):
    starts = [at for at in range(len(line)) if at == 0 or line[at - 1].isspace() and not line[at].isspace()]
    return [line[start:end] for start, end in zip(starts, [*starts[1:], len(line)])]


class _Layout:
    """One printing. A value's text starts in `column`, and `reserve` columns must stay free after its last line."""

    def __init__(self, printer):
        self.printer, self.width, self.step = printer, printer._width, printer._indent
        # The ids of the containers that are being printed.
        self.open = {}

    def flat(self, value):
        return self.printer.format(value, dict(self.open), self.printer._depth, len(self.open))[0]

    def text(self, value, column, reserve):
        if id(value) in self.open:
            return _recursion(value)
        flat = self.flat(value)
        if len(flat) <= self.width - column - reserve:
            return flat
        self.open[id(value)] = 1
        broken = self.broken(value, column, reserve)
        del self.open[id(value)]
        return broken or flat

    def broken(self, value, column, reserve):
        shape, name = _shape(value), type(value).__name__
        inside = column + len(name) + 1
        if shape is _SimpleNamespace:
            return self.call("namespace" if type(value) is shape else name, list(vars(value).items()), column, reserve)
        if shape is None:
            fields = _shown_fields(value)
            return fields and self.call(name, fields, column, reserve)
        if shape is dict:
            return self.pairs(self.printer._entries(value), column, reserve + 1)
        if shape is list:
            return f"[{self.items(value, column, reserve + 1)}]"
        if shape is tuple:
            closing = ",)" if len(value) == 1 else ")"
            return "(" + self.items(value, column, reserve + len(closing)) + closing
        if shape in (_UserDict, _UserList, _UserString):
            del self.open[id(value)]
            text = self.text(value.data, column, reserve)
            self.open[id(value)] = 1
            return text
        if shape is _MappingProxyType:
            return f"mappingproxy({self.text(value.copy(), column + 13, reserve + 1)})"
        if shape is _ChainMap:
            maps = [self.text(each, inside, reserve + 1 if count == len(value.maps) else 1) for count, each in enumerate(value.maps, 1)]
            return f"{name}({_stack(maps, inside)})"
        if not value:
            return None
        if shape is str:
            return self.string(value, column, reserve)
        if shape is bytes:
            return self.binary(value, column, reserve, len(self.open) == 1)
        if shape is bytearray:
            return f"bytearray({self.binary(bytes(value), column + 10, reserve + 1, False)})"
        if type(value) is set:
            return "{" + self.items(sorted(value, key=_AnyOrder), column, reserve + 1) + "}"
        if shape in (set, frozenset):
            return name + "({" + self.items(sorted(value, key=_AnyOrder), inside, reserve + 2) + "})"
        if shape is _OrderedDict:
            return f"{name}({self.text(list(value.items()), inside, reserve + 1)})"
        if shape is _Counter:
            return f"{name}({self.pairs(value.most_common(), inside, reserve + 2)})"
        if shape is _defaultdict:
            parts = self.flat(value.default_factory), self.pairs(self.printer._entries(value), inside, reserve + 2)
            return f"{name}({_stack(parts, inside)})"
        if value.maxlen is None:
            return f"{name}([{self.items(value, inside, reserve + 2)}])"
        return f"{name}({_stack([f'[{self.items(value, inside, 2)}]', f'maxlen={value.maxlen}'], inside)})"

    def labelled(self, entries, column, reserve):
        lines = []
        for count, (label, value) in enumerate(entries, 1):
            lines.append(label + self.text(value, column + len(label), reserve if count == len(entries) else 1))
        return _stack(lines, column)

    def call(self, name, fields, column, reserve):
        entries = [(f"{field}=", _Elided() if id(value) in self.open else value) for field, value in fields]
        return f"{name}({self.labelled(entries, column + len(name) + 1, reserve)})"

    def pairs(self, entries, column, reserve):
        entries = [(self.flat(key) + ": ", value) for key, value in entries]
        return "{".ljust(self.step) + self.labelled(entries, column + self.step, reserve) + "}"

    def items(self, values, column, reserve):
        column += self.step
        lines, is_line_open = [], False
        for count, value in enumerate(values, 1):
            after = reserve if count == len(values) else 1
            if self.printer._compact:
                flat, room = self.flat(value), self.width - column - 1 - (reserve if count == len(values) else 0)
                if is_line_open and len(lines[-1]) + 2 + len(flat) <= room:
                    lines[-1] += ", " + flat
                    continue
                is_line_open = len(flat) <= room
            lines.append(flat if is_line_open else self.text(value, column, after))
        return " " * (self.step - 1) + _stack(lines, column)

    def string(self, value, column, reserve):
        is_outermost = len(self.open) == 1
        column, reserve = column + is_outermost, reserve + is_outermost
        lines, runs = value.splitlines(True), []
        for count, line in enumerate(lines, 1):
            runs += _pack(_words(line), self.width - column, reserve if count == len(lines) else 0)
        text = ("\n" + " " * column).join(map(repr, runs))
        return f"({text})" if is_outermost and len(runs) > 1 else text

    def binary(self, value, column, reserve, is_outermost):
        if len(value) <= 4:
            return repr(value)
        column, reserve = column + is_outermost, reserve + is_outermost
        quads = [value[start : start + 4] for start in range(0, len(value), 4)]
        text = ("\n" + " " * column).join(map(repr, _pack(quads, self.width - column, reserve if len(value) % 4 else 0)))
        return f"({text})" if is_outermost else text


class _Elided:
    def __repr__(self):
        return "..."


def _stack(lines, column):
    return (",\n" + " " * column).join(lines)


class PrettyPrinter:
    def __init__(self, indent=1, width=80, depth=None, stream=None, *, compact=False, sort_dicts=True, underscore_numbers=False):
        self._indent, self._width, self._depth = int(indent), int(width), depth
        if self._indent < 0:
            raise ValueError("indent must be >= 0")
        if depth is not None and depth <= 0:
            raise ValueError("depth must be > 0")
        if not self._width:
            raise ValueError("width must be != 0")
        self._stream = _sys.stdout if stream is None else stream
        self._compact, self._sort_dicts, self._underscore_numbers = compact, sort_dicts, underscore_numbers

    def pformat(self, object):
        return _Layout(self).text(object, 0, 0)

    def pprint(self, object):
        self._stream.write(self.pformat(object) + "\n")

    def isrecursive(self, object):
        return self.format(object, {}, 0, 0)[2]

    def isreadable(self, object):
        return self.format(object, {}, 0, 0)[1]

    def _entries(self, mapping):
        return sorted(mapping.items(), key=lambda entry: _AnyOrder(entry[0])) if self._sort_dicts else list(mapping.items())

    def format(self, object, context, maxlevels, level):
        """The text on one line, whether it could be read back, and whether the value contains itself."""
        if type(object) in _SCALARS:
            return repr(object), True, False
        if isinstance(object, int) and type(object).__repr__ is int.__repr__:
            return f"{object:_d}" if self._underscore_numbers else repr(object), True, False
        shape = _shape(object)
        if shape not in (dict, list, tuple):
            text = repr(object)
            return text, bool(text) and text[0] != "<", False
        if not object:
            return repr(object), True, False
        frame = "{%s}" if shape is dict else "[%s]" if shape is list else "(%s,)" if len(object) == 1 else "(%s)"
        if maxlevels and level >= maxlevels:
            return frame % "...", False, id(object) in context
        if id(object) in context:
            return _recursion(object), False, True
        context[id(object)] = 1
        members = [member for entry in self._entries(object) for member in entry] if shape is dict else object
        texts, readable, recursive = zip(*[self.format(member, context, maxlevels, level + 1) for member in members])
        del context[id(object)]
        if shape is dict:
            texts = map(": ".join, zip(texts[::2], texts[1::2]))
        return frame % ", ".join(texts), all(readable), any(recursive)


def pprint(object, stream=None, indent=1, width=80, depth=None, **options):
    PrettyPrinter(indent, width, depth, stream, **options).pprint(object)


def pformat(object, indent=1, width=80, depth=None, **options):
    return PrettyPrinter(indent, width, depth, **options).pformat(object)


def pp(object, *args, sort_dicts=False, **kwargs):
    pprint(object, *args, sort_dicts=sort_dicts, **kwargs)


def saferepr(object):
    return PrettyPrinter().format(object, {}, None, 0)[0]


def isreadable(object):
    return PrettyPrinter().isreadable(object)


def isrecursive(object):
    return PrettyPrinter().isrecursive(object)
