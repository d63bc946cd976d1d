"""Writing JSON. `_encode` and `_chunks` are native."""

INFINITY = float("inf")


class JSONEncoder:
    item_separator, key_separator = ", ", ": "

    def __init__(
        self, *, skipkeys=False, ensure_ascii=True, check_circular=True, allow_nan=True, sort_keys=False, indent=None,
        separators=None, default=None,
    ):
        self.skipkeys, self.ensure_ascii, self.check_circular = skipkeys, ensure_ascii, check_circular
        self.allow_nan, self.sort_keys, self.indent = allow_nan, sort_keys, indent
        if separators is not None:
            self.item_separator, self.key_separator = separators
        elif indent is not None:
            self.item_separator = ","
        if default is not None:
            self.default = default

    def default(self, o):
        raise TypeError(f"Object of type {o.__class__.__name__} is not JSON serializable")

    def encode(self, o):
        if isinstance(o, str):
            return encode_basestring_ascii(o) if self.ensure_ascii else encode_basestring(o)
        if type(self).iterencode is _own_iterencode:
            return _encode(self, o, _indent(self))
        return "".join(self.iterencode(o, _one_shot=True))

    def iterencode(self, o, _one_shot=False):
        if _one_shot and self.indent is None:
            return [_encode(self, o, None)]
        return _generate(_chunks(self, o, _indent(self)))


_own_iterencode = JSONEncoder.iterencode


def _indent(encoder):
    indent = encoder.indent
    return indent if indent is None or isinstance(indent, str) else " " * indent


def _generate(chunks):
    for chunk in chunks:
        yield chunk
