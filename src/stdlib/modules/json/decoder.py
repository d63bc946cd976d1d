"""Reading JSON. `_decode` is native."""


class JSONDecodeError(ValueError):
    def __init__(self, msg, doc, pos):
        before = doc[:pos]
        self.msg, self.doc, self.pos = msg, doc, pos
        self.lineno = before.count("\n") + 1
        self.colno = len(before.rpartition("\n")[2]) + 1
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
        self.parse_float, self.parse_int, self.parse_constant = parse_float, parse_int, parse_constant
        self.strict = strict

    def raw_decode(self, s, idx=0):
        return _decode(self, s, idx, JSONDecodeError)

    def decode(self, s):
        value, index = self.raw_decode(s, _after_space(s, 0))
        index = _after_space(s, index)
        if index < len(s):
            raise JSONDecodeError("Extra data", s, index)
        return value
