"""Reads TOML 1.0."""

__all__ = ["loads", "load", "TOMLDecodeError"]

_DIGITS = "0123456789"
_BARE = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_" + _DIGITS)
_RADIXES = {"0x": _DIGITS + "abcdefABCDEF", "0o": _DIGITS[:8], "0b": "01"}
_ESCAPES = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", '"': '"', "\\": "\\"}
# How a table or an array came to be, which decides what may add to it. Inline ones have no origin, and are closed.
_IMPLIED, _DECLARED, _DOTTED, _REPEATED = range(4)


class TOMLDecodeError(ValueError):
    pass


def _is_control(character):
    return character < " " and character != "\t" or character == "\x7f"


class _Reader:
    def __init__(self, text, parse_float):
        self.text, self.at, self.parse_float = text, 0, parse_float
        self.origins = {}

    def error(self, message):
        line, column = self.text.count("\n", 0, self.at) + 1, self.at - self.text.rfind("\n", 0, self.at)
        return TOMLDecodeError(f"{message} (at {f'line {line}, column {column}' if self.peek() else 'end of document'})")

    def peek(self):
        return self.text[self.at : self.at + 1]

    def take(self, word):
        found = self.text.startswith(word, self.at)
        self.at += len(word) * found
        return found

    def take_all(self, characters):
        start = self.at
        while self.at < len(self.text) and self.text[self.at] in characters:
            self.at += 1
        return self.text[start : self.at]

    def skip(self, blanks):
        """Skips blanks and comments."""
        self.take_all(blanks)
        while self.take("#"):
            while self.peek() not in "\n":
                if _is_control(self.peek()):
                    raise self.error(f"Found invalid character {self.peek()!r}")
                self.at += 1
            self.take_all(blanks)

    def document(self):
        root = table = {}
        header = ()
        while True:
            self.skip(" \t\n")
            if not self.peek():
                return root
            if self.take("["):
                header, table = self.header(root)
            elif self.peek() in _BARE or self.peek() in "'\"":
                self.assign(table, header, self.origins)
            else:
                raise self.error("Invalid statement")
            self.skip(" \t")
            if self.peek() not in "\n":
                raise self.error("Expected newline or end of document after a statement")

    def add(self, table, name, member, origin, origins):
        table[name], origins[id(member)] = member, origin
        return member

    def header(self, table):
        is_repeated = self.take("[")
        key = self.key()
        for depth, name in enumerate(key, 1):
            is_last = depth == len(key)
            if name not in table:
                is_array = is_last and is_repeated
                self.add(table, name, [] if is_array else {}, _REPEATED if is_array else _IMPLIED, self.origins)
            table = table[name]
            origin = self.origins.get(id(table))
            if origin is None and isinstance(table, (dict, list)):
                raise self.error(f"Cannot mutate immutable namespace {key}" if is_repeated else f"Cannot declare {key} twice")
            if origin is None or is_last and is_repeated and origin != _REPEATED:
                raise self.error("Cannot overwrite a value")
            if is_last and is_repeated:
                table.append({})
            elif is_last:
                if origin != _IMPLIED:
                    raise self.error(f"Cannot declare {key} twice")
                self.origins[id(table)] = _DECLARED
            if origin == _REPEATED:
                table = table[-1]
        if not self.take("]]" if is_repeated else "]"):
            expected = "']]' at the end of an array" if is_repeated else "']' at the end of a table"
            raise self.error(f"Expected {expected} declaration")
        return key, table

    def assign(self, table, header, origins):
        key = self.key()
        if not self.take("="):
            raise self.error("Expected '=' after a key in a key/value pair")
        self.take_all(" \t")
        value = self.value()
        for depth, name in enumerate(key[:-1], 1):
            table = table[name] if name in table else self.add(table, name, {}, _DOTTED, origins)
            if not isinstance(table, (dict, list)):
                raise self.error("Cannot overwrite a value")
            if id(table) not in origins:
                raise self.error(f"Cannot mutate immutable namespace {key if header is None else header + key[:-1]}")
            if origins[id(table)] not in (_IMPLIED, _DOTTED):
                raise self.error(f"Cannot redefine namespace {header + key[:depth]}")
            origins[id(table)] = _DOTTED
        if key[-1] in table:
            raise self.error(f"Duplicate inline table key {key[-1]!r}" if header is None else "Cannot overwrite a value")
        table[key[-1]] = value

    def key(self):
        names = []
        while not names or self.take("."):
            self.take_all(" \t")
            if self.peek() in ("'", '"'):
                names.append(self.string(self.peek()))
            elif name := self.take_all(_BARE):
                names.append(name)
            else:
                raise self.error("Invalid initial character for a key part")
            self.take_all(" \t")
        return tuple(names)

    def value(self):
        if (quote := self.peek()) in ("'", '"'):
            return self.string(quote * 3 if self.text.startswith(quote * 3, self.at) else quote)
        if self.take("["):
            return self.array()
        if self.take("{"):
            return self.inline_table()
        if (is_true := self.take("true")) or self.take("false"):
            return is_true
        return self.moment() if self.shows("9999-99-99") or self.shows("99:99:99") else self.number()

    def array(self):
        items = []
        while True:
            self.skip(" \t\n")
            if self.take("]"):
                return items
            items.append(self.value())
            self.skip(" \t\n")
            if not self.take(",") and self.peek() != "]":
                raise self.error("Unclosed array")

    def inline_table(self):
        table, origins = {}, {}
        self.take_all(" \t")
        while not self.take("}"):
            if table and not self.take(","):
                raise self.error("Unclosed inline table")
            self.assign(table, None, origins)
            self.take_all(" \t")
        return table

    def string(self, quotes):
        quote, is_long, pieces = quotes[0], len(quotes) == 3, []
        self.take(quotes)
        if is_long:
            self.take("\n")
        if quote == "'" and self.text.find(quotes, self.at) < 0:
            self.at = len(self.text)
            raise self.error(f"Expected {quotes!r}")
        while not self.take(quotes):
            character = self.peek()
            if not character:
                raise self.error("Unterminated string")
            if _is_control(character) and not (is_long and character == "\n"):
                raise self.error(f"{'Illegal' if quote != chr(39) else 'Found invalid'} character {character!r}")
            self.at += 1
            pieces.append(self.escape(is_long) if character == "\\" and quote == '"' else character)
        # Up to two quotes may come just before the closing three.
        return "".join(pieces) + quote * (is_long and self.take(quote) + self.take(quote))

    def escape(self, is_long):
        code = self.peek()
        if is_long and code in (" ", "\t", "\n"):
            self.take_all(" \t")
            if self.peek() not in "\n":
                raise self.error("Unescaped '\\' in a string")
            self.take_all(" \t\n")
            return ""
        self.at += 1
        if code in _ESCAPES:
            return _ESCAPES[code]
        if code not in ("u", "U"):
            raise self.error("Unescaped '\\' in a string")
        length = 4 if code == "u" else 8
        digits = self.text[self.at : self.at + length]
        if len(digits) < length or digits.strip(_RADIXES["0x"]):
            raise self.error("Invalid hex value")
        self.at += length
        point = int(digits, 16)
        if 0xD800 <= point < 0xE000 or point > 0x10FFFF:
            raise self.error("Escaped character is not a Unicode scalar value")
        return chr(point)

    def digits_after(self, leads, digits=_DIGITS):
        """Takes one of the leads and the digits after it, which single underscores may part, or else nothing."""
        start = self.at
        if any(self.take(lead) for lead in leads) and self.take_all(digits):
            while self.take("_"):
                if not self.take_all(digits):
                    self.at -= 1
                    break
            return True
        self.at = start
        return False

    def number(self):
        start = self.at
        if any(self.digits_after([prefix], digits) for prefix, digits in _RADIXES.items()):
            return int(self.text[start : self.at], 0)
        self.at += self.peek() in ("+", "-")
        if not self.take("inf") and not self.take("nan"):
            if not self.take("0") and not self.digits_after([""]):
                self.at = start
                raise self.error("Invalid value")
            if not self.digits_after(".") | self.digits_after(["e+", "e-", "e", "E+", "E-", "E"]):
                return int(self.text[start : self.at])
        number = self.parse_float(self.text[start : self.at])
        if isinstance(number, (dict, list)):
            raise ValueError("parse_float must not return dicts or lists")
        return number

    def shows(self, shape):
        ahead = self.text[self.at : self.at + len(shape)]
        return len(ahead) == len(shape) and all(got in _DIGITS if want == "9" else got == want for got, want in zip(ahead, shape))

    def take_shape(self, *shapes):
        found = any(map(self.shows, shapes))
        self.at += len(shapes[0]) * found
        return found

    def moment(self):
        import datetime

        start = self.at
        has_date = self.take_shape("9999-99-99")
        has_time = self.take_shape("T99:99:99", "t99:99:99", " 99:99:99") if has_date else self.take_shape("99:99:99")
        if has_time and self.take_shape(".9"):
            self.take_all(_DIGITS)
        if has_date and has_time and not self.take_shape("Z", "z") and self.take_shape("+99:99", "-99:99"):
            if self.text[self.at - 2] > "5":
                raise self.error("Invalid date or datetime")
        kind = datetime.time if not has_date else datetime.datetime if has_time else datetime.date
        try:
            return kind.fromisoformat(self.text[start : self.at].upper())
        except ValueError as error:
            self.at = start
            raise self.error("Invalid date or datetime") from error


def loads(s, /, *, parse_float=float):
    return _Reader(s.replace("\r\n", "\n"), parse_float).document()


def load(fp, /, *, parse_float=float):
    data = fp.read()
    if isinstance(data, str):
        raise TypeError("File must be opened in binary mode, e.g. use `open('foo.toml', 'rb')`")
    return loads(data.decode(), parse_float=parse_float)
