"""Levels, records, and the formatters that turn records into text."""

import time

__name__ = "logging"

BASIC_FORMAT = "%(levelname)s:%(name)s:%(message)s"
level_names = {50: "CRITICAL", 40: "ERROR", 30: "WARNING", 20: "INFO", 10: "DEBUG", 0: "NOTSET"}
level_numbers = {"CRITICAL": 50, "FATAL": 50, "ERROR": 40, "WARN": 30, "WARNING": 30, "INFO": 20, "DEBUG": 10, "NOTSET": 0}
# A logger cannot see its caller, and gives `...` for the place. The records that it makes lack these.
UNKNOWN_FIELDS = ("pathname", "filename", "module", "lineno", "funcName", "process", "thread")
# The default format of each style, the format of `basicConfig`, and how a format asks for the time.
STYLES = {
    "%": ("%(message)s", BASIC_FORMAT, ["%(asctime)"]),
    "{": ("{message}", "{levelname}:{name}:{message}", ["{asctime"]),
    "$": ("${message}", "${levelname}:${name}:${message}", ["$asctime", "${asctime}"]),
}
_START = time.time()


def getLevelName(level):
    return level_names.get(level, level_numbers.get(level, f"Level {level}"))


def check_style(style):
    if style not in STYLES:
        raise ValueError(f"Style must be one of: {','.join(STYLES)}")
    return STYLES[style]


def _is_mapping(value):
    if isinstance(value, (dict, str, int, float, list, tuple)):
        return isinstance(value, dict)
    from collections.abc import Mapping

    return isinstance(value, Mapping)


class LogRecord:
    def __init__(self, name, level, pathname, lineno, msg, args, exc_info, func=None, sinfo=None, **kwargs):
        self.name, self.msg = name, msg
        self.args = args[0] if args and len(args) == 1 and _is_mapping(args[0]) and args[0] else args
        self.levelname, self.levelno = getLevelName(level), level
        if pathname is not ...:
            self.pathname, self.filename, self.module = pathname, pathname, "Unknown module"
            if isinstance(pathname, str):
                self.filename = pathname.rpartition("/")[2]
                self.module = self.filename.rpartition(".")[0] or self.filename
            self.lineno, self.funcName = lineno, func
        self.exc_info, self.exc_text, self.stack_info = exc_info, None, sinfo
        self.created = time.time()
        self.msecs, self.relativeCreated = float(int(self.created % 1 * 1000)), (self.created - _START) * 1000
        self.threadName, self.processName = "MainThread", "MainProcess"

    def __getattr__(self, name):
        if name in UNKNOWN_FIELDS:
            _unsupported(f"the '{name}' of a log record")
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def __repr__(self):
        return f'<LogRecord: {self.name}, {self.levelno}, {self.pathname}, {self.lineno}, "{self.msg}">'

    def getMessage(self):
        return str(self.msg) % self.args if self.args else str(self.msg)


def _has_field(fmt, style):
    if style == "%":
        pieces = [piece.partition(")") for piece in fmt.split("%(")[1:]]
        codes = [rest.lstrip("#+ -*.0123456789")[:1].lower() for name, _, rest in pieces if name.replace("_", "a").isalnum()]
        return any(code and code in "diouxefgcrsa%" for code in codes)
    import string

    try:
        if style == "{":
            return any([name for _, name, _, _ in string.Formatter().parse(fmt)])
    except ValueError as error:
        raise ValueError(f"invalid format: {error}") from None
    if not string.Template(fmt).is_valid():
        raise ValueError("invalid format: bare '$' not allowed")
    return bool(string.Template(fmt).get_identifiers())


class Formatter:
    converter = staticmethod(lambda seconds: time.localtime(seconds))
    default_time_format = "%Y-%m-%d %H:%M:%S"
    default_msec_format = "%s,%03d"

    def __init__(self, fmt=None, datefmt=None, style="%", validate=True, *, defaults=None):
        self._fmt = check_style(style)[0] if not fmt else fmt
        self._time_marks = check_style(style)[2]
        self.datefmt, self._notation, self._defaults = datefmt, style, defaults
        if validate and not _has_field(self._fmt, style):
            raise ValueError(f"Invalid format '{fmt}' for '%' style" if style == "%" else "invalid format: no fields")

    def __getattr__(self, name):
        if name == "_style":
            _unsupported("the style object of a logging.Formatter")
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def usesTime(self):
        return any(mark in self._fmt for mark in self._time_marks)

    def formatTime(self, record, datefmt=None):
        convert = self.converter
        # The functions of `time` are written in Python, so unlike CPython's they bind when a class holds them.
        if getattr(convert, "__func__", None) in (time.gmtime, time.localtime):
            convert = convert.__func__
        text = time.strftime(datefmt or self.default_time_format, convert(record.created))
        return text if datefmt or not self.default_msec_format else self.default_msec_format % (text, record.msecs)

    def formatException(self, ei):
        import traceback

        return "".join(traceback.format_exception(*ei)).removesuffix("\n")

    def formatStack(self, stack_info):
        return stack_info

    def formatMessage(self, record):
        fields = {**self._defaults, **vars(record)} if self._defaults else vars(record)
        try:
            if self._notation == "%":
                return self._fmt % fields
            if self._notation == "{":
                return self._fmt.format_map(fields)
            from string import Template

            return Template(self._fmt).substitute(fields)
        except KeyError as error:
            if error.args and error.args[0] in UNKNOWN_FIELDS:
                getattr(record, error.args[0])
            raise ValueError(f"Formatting field not found in record: {error}")

    def format(self, record):
        record.message = record.getMessage()
        if self.usesTime():
            record.asctime = self.formatTime(record, self.datefmt)
        text = self.formatMessage(record)
        if record.exc_info and not record.exc_text:
            record.exc_text = self.formatException(record.exc_info)
        for detail in record.exc_text, record.stack_info and self.formatStack(record.stack_info):
            if detail:
                text = text.removesuffix("\n") + "\n" + detail
        return text
