"""The errors of `configparser`."""

__name__ = "configparser"

MAX_INTERPOLATION_DEPTH = 10


class Error(Exception):
    def __init__(self, msg=""):
        super().__init__(msg)
        self.message = msg

    def _describe(self, message, /, **details):
        self.message, self.args = message, tuple(details.values())
        for name, value in details.items():
            setattr(self, name, value)

    def __str__(self):
        return self.message

    __repr__ = __str__


def _duplicate(what, source, lineno):
    if source is None:
        return f"{what[0].upper()}{what[1:]} already exists"
    return f"While reading from {source!r}{'' if lineno is None else f' [line {lineno:2}]'}: {what} already exists"


class NoSectionError(Error):
    def __init__(self, section):
        self._describe(f"No section: {section!r}", section=section)


class NoOptionError(Error):
    def __init__(self, option, section):
        self._describe(f"No option {option!r} in section: {section!r}", option=option, section=section)


class DuplicateSectionError(Error):
    def __init__(self, section, source=None, lineno=None):
        self._describe(_duplicate(f"section {section!r}", source, lineno), section=section, source=source, lineno=lineno)


class DuplicateOptionError(Error):
    def __init__(self, section, option, source=None, lineno=None):
        message = _duplicate(f"option {option!r} in section {section!r}", source, lineno)
        self._describe(message, section=section, option=option, source=source, lineno=lineno)


class InterpolationError(Error):
    def __init__(self, option, section, msg):
        self._describe(msg, option=option, section=section, msg=msg)


class InterpolationSyntaxError(InterpolationError):
    pass


class InterpolationMissingOptionError(InterpolationError):
    def __init__(self, option, section, rawval, reference):
        message = (
            f"Bad value substitution: option {option!r} in section {section!r} contains an interpolation key {reference!r} "
            f"which is not a valid option name. Raw value: {rawval!r}"
        )
        self._describe(message, option=option, section=section, rawval=rawval, reference=reference)


class InterpolationDepthError(InterpolationError):
    def __init__(self, option, section, rawval):
        message = (
            f"Recursion limit exceeded in value substitution: option {option!r} in section {section!r} contains an "
            f"interpolation key which cannot be substituted in {MAX_INTERPOLATION_DEPTH} steps. Raw value: {rawval!r}"
        )
        self._describe(message, option=option, section=section, rawval=rawval)


class ParsingError(Error):
    def __init__(self, source):
        self._describe(f"Source contains parsing errors: {source!r}", source=source)
        self.errors = []

    def append(self, lineno, line):
        self.errors.append((lineno, line))
        self.message += f"\n\t[line {lineno:2}]: {line}"


class MissingSectionHeaderError(ParsingError):
    def __init__(self, filename, lineno, line):
        message = f"File contains no section headers.\nfile: {filename!r}, line: {lineno}\n{line!r}"
        self._describe(message, source=filename, lineno=lineno, line=line)
