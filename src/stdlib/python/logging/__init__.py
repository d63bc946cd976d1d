"""Loggers, which form a tree by their dotted names, and the handlers that write their records. There is one thread, so no lock."""

import sys as _sys
from logging import _records
from logging._records import BASIC_FORMAT, Formatter, LogRecord, getLevelName

NOTSET, DEBUG, INFO, WARNING, ERROR, CRITICAL = range(0, 60, 10)
WARN, FATAL = WARNING, CRITICAL
raiseExceptions = True

_LACKING = "BufferingFormatter PercentStyle PlaceHolder StrFormatStyle StringTemplateStyle config currentframe"
_DEFAULT_FORMATTER = Formatter()
_record_factory = LogRecord
_open_handlers = {}
_plain_showwarning = None


def __getattr__(name):
    if name in _LACKING.split():
        _unsupported(f"logging.{name}")
    raise AttributeError(f"module 'logging' has no attribute {name!r}")


def addLevelName(level, levelName):
    _records.level_names[level], _records.level_numbers[levelName] = levelName, level


def getLevelNamesMapping():
    return dict(_records.level_numbers)


def _level_number(level):
    if isinstance(level, int):
        return level
    if not isinstance(level, str):
        raise TypeError(f"Level not an integer or a valid string: {level!r}")
    if level not in _records.level_numbers:
        raise ValueError(f"Unknown level: {level!r}")
    return _records.level_numbers[level]


def getLogRecordFactory():
    return _record_factory


def setLogRecordFactory(factory):
    global _record_factory
    _record_factory = factory


def makeLogRecord(dict):
    record = _record_factory(None, None, "", 0, "", (), None, None)
    vars(record).update(dict)
    return record


class Filter:
    def __init__(self, name=""):
        self.name = name

    def filter(self, record):
        return not self.name or (record.name + ".").startswith(self.name + ".")


def _add_once(items, item):
    if item not in items:
        items.append(item)


def _discard(items, item):
    if item in items:
        items.remove(item)


class Filterer:
    def __init__(self):
        self.filters = []

    def addFilter(self, filter):
        _add_once(self.filters, filter)

    def removeFilter(self, filter):
        _discard(self.filters, filter)

    def filter(self, record):
        return all(getattr(test, "filter", test)(record) for test in self.filters)


class Handler(Filterer):
    def __init__(self, level=NOTSET):
        Filterer.__init__(self)
        self.name, self.level, self.formatter, self.lock = None, _level_number(level), None, None
        _open_handlers[id(self)] = self

    def get_name(self):
        return self.name

    def set_name(self, name):
        self.name = name

    def setLevel(self, level):
        self.level = _level_number(level)

    def setFormatter(self, fmt):
        self.formatter = fmt

    def format(self, record):
        return (self.formatter or _DEFAULT_FORMATTER).format(record)

    def emit(self, record):
        raise NotImplementedError("emit must be implemented by Handler subclasses")

    def handle(self, record):
        passes = self.filter(record)
        if passes:
            self.emit(record)
        return passes

    def handleError(self, record):
        if raiseExceptions:
            import traceback

            details = f"Message: {record.msg!r}\nArguments: {record.args}\n"
            _sys.stderr.write(f"--- Logging error ---\n{traceback.format_exc()}{details}")

    def flush(self):
        pass

    createLock = acquire = release = flush

    def close(self):
        _open_handlers.pop(id(self), None)

    def _target(self):
        return ""

    def __repr__(self):
        return f"<{type(self).__name__} {f'{self._target()} '.lstrip()}({getLevelName(self.level)})>"


class NullHandler(Handler):
    def handle(self, record):
        pass

    emit = handle


class StreamHandler(Handler):
    terminator = "\n"

    def __init__(self, stream=None):
        Handler.__init__(self)
        self.stream = _sys.stderr if stream is None else stream

    def setStream(self, stream):
        if stream is self.stream:
            return None
        self.flush()
        self.stream, previous = stream, self.stream
        return previous

    def flush(self):
        if hasattr(self.stream, "flush"):
            self.stream.flush()

    def emit(self, record):
        try:
            self.stream.write(self.format(record) + self.terminator)
            self.flush()
        except RecursionError:
            raise
        except Exception:
            self.handleError(record)

    def _target(self):
        return getattr(self.stream, "name", "")


class FileHandler(StreamHandler):
    def __init__(self, filename, mode="a", encoding=None, delay=False, errors=None):
        from os.path import abspath

        Handler.__init__(self)
        self.baseFilename, self.mode, self.encoding, self.errors, self.delay = abspath(filename), mode, encoding, errors, delay
        self.stream, self._is_closed = None, False
        if not delay:
            self.stream = self._open()

    def _open(self):
        return open(self.baseFilename, self.mode, encoding=self.encoding, errors=self.errors)

    def emit(self, record):
        if self.stream is None:
            # Opening it again would erase what was written.
            if self._is_closed and self.mode == "w":
                return
            self.stream = self._open()
        StreamHandler.emit(self, record)

    def close(self):
        stream, self.stream, self._is_closed = self.stream, None, True
        Handler.close(self)
        if stream is not None:
            stream.close()

    def _target(self):
        return self.baseFilename


class _StderrHandler(StreamHandler):
    stream = property(lambda self: _sys.stderr)
    __init__ = Handler.__init__


class _LevelMethods:
    """The methods that loggers and adapters have for each level."""

    def debug(self, msg, *args, **kwargs):
        self._at(DEBUG, msg, args, kwargs)

    def info(self, msg, *args, **kwargs):
        self._at(INFO, msg, args, kwargs)

    def warning(self, msg, *args, **kwargs):
        self._at(WARNING, msg, args, kwargs)

    def error(self, msg, *args, **kwargs):
        self._at(ERROR, msg, args, kwargs)

    def critical(self, msg, *args, **kwargs):
        self._at(CRITICAL, msg, args, kwargs)

    def exception(self, msg, *args, exc_info=True, **kwargs):
        self.error(msg, *args, exc_info=exc_info, **kwargs)

    def warn(self, msg, *args, **kwargs):
        _deprecate_warn("method")
        self.warning(msg, *args, **kwargs)

    def __repr__(self):
        return f"<{type(self).__name__} {self.name} ({getLevelName(self.getEffectiveLevel())})>"


def _deprecate_warn(kind):
    import warnings

    warnings.warn(f"The 'warn' {kind} is deprecated, use 'warning' instead", DeprecationWarning)


class Logger(Filterer, _LevelMethods):
    def __init__(self, name, level=NOTSET):
        Filterer.__init__(self)
        self.name, self.level, self.parent = name, _level_number(level), None
        self.handlers, self.propagate, self.disabled = [], True, False

    def setLevel(self, level):
        self.level = _level_number(level)

    def getEffectiveLevel(self):
        logger = self
        while not logger.level and logger.parent is not None:
            logger = logger.parent
        return logger.level

    def isEnabledFor(self, level):
        return level >= self.getEffectiveLevel() and level > self.manager.disable and not self.disabled

    def getChild(self, suffix):
        return self.manager.getLogger(suffix if self is root else f"{self.name}.{suffix}")

    def addHandler(self, hdlr):
        _add_once(self.handlers, hdlr)

    def removeHandler(self, hdlr):
        _discard(self.handlers, hdlr)

    def _reachable_handlers(self):
        inherits = self.propagate and self.parent is not None
        return [*self.handlers, *(self.parent._reachable_handlers() if inherits else ())]

    def hasHandlers(self):
        return bool(self._reachable_handlers())

    def callHandlers(self, record):
        for handler in self._reachable_handlers() or [lastResort]:
            if handler is not None and record.levelno >= handler.level:
                handler.handle(record)

    def handle(self, record):
        if not self.disabled and self.filter(record):
            self.callHandlers(record)

    def findCaller(self, stack_info=False, stacklevel=1):
        _unsupported("finding the caller of a logger, as stack_info needs")

    def makeRecord(self, name, level, fn, lno, msg, args, exc_info, func=None, extra=None, sinfo=None):
        record = _record_factory(name, level, fn, lno, msg, args, exc_info, func, sinfo)
        for key in extra or ():
            if key in vars(record) or key in ("message", "asctime", *_records.UNKNOWN_FIELDS):
                raise KeyError(f"Attempt to overwrite {key!r} in LogRecord")
            setattr(record, key, extra[key])
        return record

    def _log(self, level, msg, args, exc_info=None, extra=None, stack_info=False, stacklevel=1):
        path, line, function, stack = self.findCaller(stack_info, stacklevel) if stack_info else (..., ..., ..., None)
        if isinstance(exc_info, BaseException):
            exc_info = type(exc_info), exc_info, exc_info.__traceback__
        elif exc_info and not isinstance(exc_info, tuple):
            exc_info = _sys.exc_info()
        self.handle(self.makeRecord(self.name, level, path, line, msg, args, exc_info, function, extra, stack))

    def _at(self, level, msg, args, kwargs):
        if self.isEnabledFor(level):
            self._log(level, msg, args, **kwargs)

    def log(self, level, msg, *args, **kwargs):
        if isinstance(level, int):
            self._at(level, msg, args, kwargs)
        elif raiseExceptions:
            raise TypeError("level must be an integer")

    def fatal(self, msg, *args, **kwargs):
        self.critical(msg, *args, **kwargs)

    def __deepcopy__(self, memo=None):
        return self

    __copy__ = __deepcopy__


class RootLogger(Logger):
    def __init__(self, level):
        super().__init__("root", level)


class Manager:
    def __init__(self, rootnode):
        self.root, self.disable, self.loggerDict = rootnode, NOTSET, {}

    def getLogger(self, name):
        if not isinstance(name, str):
            raise TypeError("A logger name must be a string")
        if name not in self.loggerDict:
            made = _logger_class(name)
            above = name.rpartition(".")[0]
            while above and above not in self.loggerDict:
                above = above.rpartition(".")[0]
            made.manager, made.parent = self, self.loggerDict.get(above, self.root)
            for other in self.loggerDict.values():
                if other.parent is made.parent and other.name.startswith(name + "."):
                    other.parent = made
            self.loggerDict[name] = made
        return self.loggerDict[name]


class LoggerAdapter(_LevelMethods):
    name = property(lambda self: self.logger.name)
    manager = property(lambda self: self.logger.manager)
    __class_getitem__ = classmethod(type(list[int]))

    def __init__(self, logger, extra=None):
        self.logger, self.extra = logger, extra

    def process(self, msg, kwargs):
        return msg, {**kwargs, "extra": self.extra}

    def _at(self, level, msg, args, kwargs):
        self.log(level, msg, *args, **kwargs)

    def log(self, level, msg, *args, **kwargs):
        if self.isEnabledFor(level):
            msg, kwargs = self.process(msg, kwargs)
            self.logger.log(level, msg, *args, **kwargs)

    def isEnabledFor(self, level):
        return self.logger.isEnabledFor(level)

    def setLevel(self, level):
        self.logger.setLevel(level)

    def getEffectiveLevel(self):
        return self.logger.getEffectiveLevel()

    def hasHandlers(self):
        return self.logger.hasHandlers()


_logger_class = Logger
root = Logger.root = RootLogger(WARNING)
Logger.manager = Manager(root)
lastResort = _StderrHandler(WARNING)


def getLoggerClass():
    return _logger_class


def setLoggerClass(klass):
    global _logger_class
    if not issubclass(klass, Logger):
        raise TypeError(f"logger not derived from logging.Logger: {klass.__name__}")
    _logger_class = klass


def getLogger(name=None):
    return root if not name or name == root.name else Logger.manager.getLogger(name)


def _configured_handlers(options):
    encoding, errors = options.pop("encoding", None), options.pop("errors", "backslashreplace")
    if (handlers := options.pop("handlers", None)) is not None:
        if "stream" in options or "filename" in options:
            raise ValueError("'stream' or 'filename' should not be specified together with 'handlers'")
        return handlers
    if "stream" in options and "filename" in options:
        raise ValueError("'stream' and 'filename' should not be specified together")
    filename, mode = options.pop("filename", None), options.pop("filemode", "a")
    if filename:
        return [FileHandler(filename, mode, encoding, errors=None if "b" in mode else errors)]
    return [StreamHandler(options.pop("stream", None))]


def basicConfig(**kwargs):
    if kwargs.pop("force", False):
        while root.handlers:
            root.handlers.pop(0).close()
    if root.handlers:
        return
    handlers, style = _configured_handlers(kwargs), kwargs.pop("style", "%")
    formatter = Formatter(kwargs.pop("format", _records.check_style(style)[1]), kwargs.pop("datefmt", None), style)
    for handler in handlers:
        handler.setFormatter(handler.formatter or formatter)
        root.addHandler(handler)
    if (level := kwargs.pop("level", None)) is not None:
        root.setLevel(level)
    if kwargs:
        raise ValueError(f"Unrecognised argument(s): {', '.join(kwargs)}")


def _on_root(name):
    def call(*args, **kwargs):
        if not root.handlers:
            basicConfig()
        getattr(root, name)(*args, **kwargs)

    call.__name__ = call.__qualname__ = name
    return call


debug, info, warning, error = _on_root("debug"), _on_root("info"), _on_root("warning"), _on_root("error")
critical, fatal, exception, log = _on_root("critical"), _on_root("fatal"), _on_root("exception"), _on_root("log")


def warn(msg, *args, **kwargs):
    _deprecate_warn("function")
    warning(msg, *args, **kwargs)


def disable(level=CRITICAL):
    root.manager.disable = _level_number(level)


def shutdown():
    for handler in reversed(list(_open_handlers.values())):
        try:
            handler.flush()
            handler.close()
        except (OSError, ValueError):
            # Its stream was closed first.
            pass


def captureWarnings(capture):
    global _plain_showwarning
    import warnings

    def show(message, category, filename, lineno, file=None, line=None):
        if file is not None:
            return _plain_showwarning(message, category, filename, lineno, file, line)
        logger = getLogger("py.warnings")
        if not logger.handlers:
            logger.addHandler(NullHandler())
        logger.warning(warnings.formatwarning(message, category, filename, lineno, line))

    if capture and _plain_showwarning is None:
        _plain_showwarning, warnings.showwarning = warnings.showwarning, show
    elif not capture and _plain_showwarning is not None:
        _plain_showwarning, warnings.showwarning = None, _plain_showwarning
