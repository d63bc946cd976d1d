"""`Template`, which fills in `$name`, and `Formatter`, which is `str.format` with each step open to a subclass."""

from string import ascii_letters, digits

__all__ = ["Formatter", "Template"]
__name__ = "string"


def _name_end(text, start):
    end = start
    while end < len(text) and (text[end] in ascii_letters or text[end] == "_" or end > start and text[end] in digits):
        end += 1
    return end


class Template:
    delimiter = "$"

    def __init__(self, template):
        self.template = template

    def _pieces(self):
        """The start and the end of each placeholder, and its name: "" for a doubled delimiter, None for a stray one."""
        for option in "pattern", "idpattern", "braceidpattern", "flags":
            if getattr(self, option, None) is not None:
                _unsupported(f"a string.Template with its own {option}")
        text, end = self.template, 0
        while (start := text.find(self.delimiter, end)) >= 0:
            end = start + len(self.delimiter)
            braces = text.startswith("{", end)
            stop = _name_end(text, end + braces)
            if text.startswith(self.delimiter, end):
                name, end = "", end + len(self.delimiter)
            elif stop > end + braces and (not braces or text.startswith("}", stop)):
                name, end = text[end + braces : stop], stop + braces
            else:
                name = None
            yield start, end, name

    def _fill(self, mapping, keywords, is_safe):
        text, filled, done = self.template, [], 0
        for start, end, name in self._pieces():
            if name is None:
                if is_safe:
                    continue
                lines = text[:end].splitlines(True)
                raise ValueError(f"Invalid placeholder in string: line {len(lines)}, col {len(lines[-1])}")
            try:
                value = self.delimiter if not name else keywords[name] if name in keywords else mapping[name]
            except KeyError:
                if is_safe:
                    continue
                raise
            filled += text[done:start], str(value)
            done = end
        return "".join(filled) + text[done:]

    def substitute(self, mapping={}, /, **kws):
        return self._fill(mapping, kws, False)

    def safe_substitute(self, mapping={}, /, **kws):
        return self._fill(mapping, kws, True)

    def is_valid(self):
        return all(name is not None for _, _, name in self._pieces())

    def get_identifiers(self):
        return list({name: None for _, _, name in self._pieces() if name})


def _first_of(marks, text, start):
    return min([found for mark in marks if (found := text.find(mark, start)) >= 0], default=len(text))


def _read_field(text, start):
    """The name, the format and the conversion of the field whose brace is before `start`, and its end."""
    end = _first_of("[{}:!", text, start)
    while text.startswith("[", end):
        end = _first_of("[{}:!", text, _first_of("]", text, end))
    if end == len(text):
        raise ValueError("expected '}' before end of string")
    if text[end] == "{":
        raise ValueError("unexpected '{' in field name")
    name, conversion = text[start:end], None
    if text[end] == "!":
        conversion, end = text[end + 1 : end + 2], end + 2
        if not conversion:
            raise ValueError("end of string while looking for conversion specifier")
        if text[end : end + 1] not in ":}":
            raise ValueError("expected ':' after conversion specifier")
    start, depth = end + text.startswith(":", end), 1
    for end in range(start, len(text)):
        depth += (text[end] == "{") - (text[end] == "}")
        if depth == 0:
            return name, text[start:end], conversion, end + 1
    raise ValueError("unmatched '{' in format spec")


def _key(text):
    return int(text) if text.isdecimal() else text


class Formatter:
    def format(self, format_string, /, *args, **kwargs):
        return self.vformat(format_string, args, kwargs)

    def vformat(self, format_string, args, kwargs):
        used, automatic, is_manual = set(), 0, False

        def expand(text, depth):
            nonlocal automatic, is_manual
            if depth > 2:
                raise ValueError("Max string recursion exceeded")
            pieces = []
            for literal, name, spec, conversion in self.parse(text):
                pieces.append(literal)
                if name is None:
                    continue
                is_manual = is_manual or name.isdigit()
                if not name:
                    name, automatic = str(automatic), automatic + 1
                if is_manual and automatic:
                    raise ValueError("cannot switch from manual field specification to automatic field numbering")
                value, key = self.get_field(name, args, kwargs)
                used.add(key)
                pieces.append(self.format_field(self.convert_field(value, conversion), expand(spec, depth + 1)))
            return "".join(pieces)

        text = expand(format_string, 0)
        self.check_unused_args(used, args, kwargs)
        return text

    def parse(self, format_string):
        text, start = format_string, 0
        while start < len(text):
            end = _first_of("{}", text, start)
            brace = text[end : end + 1]
            if text.startswith(brace, end + 1) or not brace:
                yield text[start : end + 1], None, None, None
                start = end + 2
            elif brace == "}" or end + 1 == len(text):
                raise ValueError(f"Single '{brace}' encountered in format string")
            else:
                *field, after = _read_field(text, end + 1)
                yield text[start:end], *field
                start = after

    def get_field(self, field_name, args, kwargs):
        end = _first_of(".[", field_name, 0)
        key = _key(field_name[:end])
        value = self.get_value(key, args, kwargs)
        while end < len(field_name):
            mark, start = field_name[end], end + 1
            if mark not in ".[":
                raise ValueError("Only '.' or '[' may follow ']' in format field specifier")
            end = _first_of(".[" if mark == "." else "]", field_name, start)
            if mark == "[" and end == len(field_name):
                raise ValueError("Missing ']' in format string")
            if end == start:
                raise ValueError("Empty attribute in format string")
            value = getattr(value, field_name[start:end]) if mark == "." else value[_key(field_name[start:end])]
            end += mark == "["
        return value, key

    def get_value(self, key, args, kwargs):
        return (args if isinstance(key, int) else kwargs)[key]

    def check_unused_args(self, used_args, args, kwargs):
        pass

    def format_field(self, value, format_spec):
        return format(value, format_spec)

    def convert_field(self, value, conversion):
        if conversion not in (None, "s", "r", "a"):
            raise ValueError(f"Unknown conversion specifier {conversion}")
        return value if conversion is None else {"s": str, "r": repr, "a": ascii}[conversion](value)
