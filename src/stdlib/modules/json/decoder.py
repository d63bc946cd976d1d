"""Reading JSON. `_decode` is native."""


class JSONDecodeError(ValueError):
    def __init__(self, msg, doc, pos):
        self.msg, self.doc, self.pos = msg, doc, pos
        self.lineno = doc.count("\n", 0, pos) + 1
        self.colno = pos - doc.rfind("\n", 0, pos)
        super().__init__(f"{msg}: line {self.lineno} column {self.colno} (char {pos})")


def _after_space(text, index):
    while index < len(text) and text[index] in " \t\n\r":
        index += 1
    return index


class JSONDecoder:
    def __init__(
        self, *, object_hook=None, parse_float=None, parse_int=None, parse_constant=None, strict=True,
        object_pairs_hook=None,
    ):
        self.object_hook, self.object_pairs_hook = object_hook, object_pairs_hook
        self.parse_float, self.parse_int = parse_float or float, parse_int or int
        self.parse_constant, self.strict = parse_constant or float, strict
        # As in CPython, changing the attributes later has no effect.
        self._settings = strict, object_hook, object_pairs_hook, parse_float, parse_int, parse_constant

    def raw_decode(self, s, idx=0):
        return _decode(s, idx, JSONDecodeError, *self._settings)

    def decode(self, s):
        value, index = self.raw_decode(s, idx=_after_space(s, 0))
        index = _after_space(s, index)
        if index < len(s):
            raise JSONDecodeError("Extra data", s, index)
        return value
