"""Values that refer to other values."""

from configparser import _errors

__name__ = "configparser"


class Interpolation:
    def before_get(self, parser, section, option, value, defaults):
        return value

    def before_set(self, parser, section, option, value):
        return value

    before_read = before_write = before_set


class _References(Interpolation):
    """A subclass gives the `_mark` that starts a reference, its `_opener` and `_closer`, and `_resolve`."""

    def _pieces(self, text):
        """Each plain text with the name that follows it, or None. A malformed reference raises its position."""
        done = 0
        while (start := text.find(self._mark, done)) >= 0:
            end = text.find(self._closer[0], start)
            if text.startswith(self._mark, start + 1):
                yield text[done : start + 1], None
                done = start + 2
            elif text.startswith(self._opener, start + 1) and end > start + 2 and text.startswith(self._closer, end):
                yield text[done:start], text[start + 2 : end]
                done = end + len(self._closer)
            else:
                raise ValueError(start)
        yield text[done:], None

    def before_set(self, parser, section, option, value):
        try:
            list(self._pieces(value))
        except ValueError as error:
            raise ValueError(f"invalid interpolation syntax in {value!r} at position {error}") from None
        return value

    def before_get(self, parser, section, option, value, defaults):
        return self._expand(parser, section, option, value, defaults, 1)

    def _expand(self, parser, section, option, text, values, depth):
        raw = parser.get(section, option, raw=True, fallback=text)
        if depth > _errors.MAX_INTERPOLATION_DEPTH:
            raise _errors.InterpolationDepthError(option, section, raw)
        try:
            pieces = list(self._pieces(text))
        except ValueError as error:
            rest = text[error.args[0] :]
            complaint = f"{self._mark!r} must be followed by {self._mark!r} or {self._opener!r}, found: {rest!r}"
            if rest[1:2] == self._opener:
                complaint = f"bad interpolation variable reference {rest!r}"
            raise _errors.InterpolationSyntaxError(option, section, complaint) from None
        expanded = ""
        for plain, name in pieces:
            expanded += plain
            if name is not None:
                try:
                    home, key, value, scope = self._resolve(parser, section, option, name, values)
                except (KeyError, _errors.NoSectionError, _errors.NoOptionError):
                    raise _errors.InterpolationMissingOptionError(option, section, raw, name) from None
                expanded += self._expand(parser, home, key, value, scope, depth + 1) if self._mark in value else value
        return expanded


class BasicInterpolation(_References):
    _mark, _opener, _closer = "%", "(", ")s"

    def _resolve(self, parser, section, option, name, values):
        return section, option, values[parser.optionxform(name)], values


class ExtendedInterpolation(_References):
    _mark, _opener, _closer = "$", "{", "}"

    def _resolve(self, parser, section, option, name, values):
        if name.count(":") > 1:
            raise _errors.InterpolationSyntaxError(option, section, f"More than one ':' found: {'${' + name + '}'!r}")
        home, is_elsewhere, key = name.rpartition(":")
        home, key = home if is_elsewhere else section, parser.optionxform(key)
        scope = dict(parser.items(home, raw=True))
        return home, key, (scope if is_elsewhere else values)[key], scope
