"""Filtering and showing warnings. `warn` itself is native, since it has to find its caller."""

import re
import sys

__all__ = [
    "warn",
    "warn_explicit",
    "showwarning",
    "formatwarning",
    "filterwarnings",
    "simplefilter",
    "resetwarnings",
    "catch_warnings",
]

_ACTIONS = ("error", "ignore", "always", "default", "module", "once")
# Naming `re.IGNORECASE` would load `enum`.
_IGNORECASE = 2

filters = [
    ("default", None, DeprecationWarning, "__main__", 0),
    ("ignore", None, DeprecationWarning, None, 0),
    ("ignore", None, PendingDeprecationWarning, None, 0),
    ("ignore", None, ImportWarning, None, 0),
    ("ignore", None, ResourceWarning, None, 0),
]
defaultaction = "default"
onceregistry = {}

# What each module has shown already.
_registries = {}
# The list of the innermost `catch_warnings(record=True)`.
_log = None


class WarningMessage:
    def __init__(self, message, category, filename, lineno, file=None, line=None, source=None):
        self.message = message
        self.category = category
        self.filename = filename
        self.lineno = lineno
        self.file = file
        self.line = line
        self.source = source

    def __str__(self):
        name = self.category.__name__ if self.category else None
        return (
            f"{{message : {self.message!r}, category : {name!r}, filename : {self.filename!r}, "
            f"lineno : {self.lineno}, line : {self.line!r}}}"
        )


def formatwarning(message, category, filename, lineno, line=None):
    heading = f"{filename}:{lineno}: {category.__name__}: {message}\n"
    if line is None:
        line = _source_line(filename, lineno)
    return f"{heading}  {line.strip()}\n" if line else heading


def showwarning(message, category, filename, lineno, file=None, line=None):
    _display(WarningMessage(message, category, filename, lineno, file, line))


_standard_showwarning = showwarning


def _display(warning):
    if _log is not None:
        _log.append(warning)
        return
    file = sys.stderr if warning.file is None else warning.file
    if file is not None:
        text = formatwarning(warning.message, warning.category, warning.filename, warning.lineno, warning.line)
        try:
            file.write(text)
        except OSError:
            # A warning is not worth ending the script for.
            pass


def _require(condition, complaint):
    if not condition:
        raise AssertionError(complaint)


def _add_filter(action, message, category, module, lineno, append):
    _require(isinstance(lineno, int) and lineno >= 0, "lineno must be an int >= 0")
    entry = (action, message, category, module, lineno)
    if not append:
        filters[:] = [entry] + [other for other in filters if other != entry]
    elif entry not in filters:
        filters.append(entry)
    _filters_mutated()


def filterwarnings(action, message="", category=Warning, module="", lineno=0, append=False):
    _require(action in _ACTIONS, f"invalid action: {action!r}")
    _require(isinstance(message, str), "message must be a string")
    _require(isinstance(category, type), "category must be a class")
    _require(issubclass(category, Warning), "category must be a Warning subclass")
    _require(isinstance(module, str), "module must be a string")
    message = re.compile(message, _IGNORECASE) if message else None
    _add_filter(action, message, category, re.compile(module) if module else None, lineno, append)


def simplefilter(action, category=Warning, lineno=0, append=False):
    _require(action in _ACTIONS, f"invalid action: {action!r}")
    _add_filter(action, None, category, None, lineno, append)


def resetwarnings():
    filters.clear()
    _filters_mutated()


def _fits(pattern, text):
    if isinstance(pattern, str):
        return pattern == text
    return pattern is None or pattern.match(text)


def _action_for(text, category, module, lineno):
    for action, wanted_text, wanted_category, wanted_module, wanted_line in filters:
        if issubclass(category, wanted_category) and wanted_line in (0, lineno):
            if _fits(wanted_text, text) and _fits(wanted_module, module):
                return action
    return defaultaction


def _is_repeat(registry, key):
    """Notes the key, and tells whether it was there already."""
    if registry is None:
        return False
    was_there = key in registry
    registry[key] = True
    return was_there


def _refresh(registry):
    if registry is not None and registry.get("version") != _filters_version():
        registry.clear()
        registry["version"] = _filters_version()
    return registry


def _issue(message, category, filename, lineno, module, registry, source):
    """Tells whether the same warning would have no effect again, until the filters change."""
    if isinstance(message, Warning):
        category, text = type(message), str(message)
    else:
        message, text = category(message), str(message)
    place = (text, category, lineno)
    if _refresh(registry) is not None and place in registry:
        return True
    action = _action_for(text, category, module, lineno)
    if action not in _ACTIONS:
        raise RuntimeError(f"Unrecognized action ({action!r}) in warnings.filters")
    if action == "error":
        raise message
    if action == "ignore":
        return True
    if action != "always":
        _is_repeat(registry, place)
    if action == "once" and registry is None:
        registry = _refresh(onceregistry)
    if action in ("once", "module") and _is_repeat(registry, (text, category)):
        return True
    if showwarning is _standard_showwarning:
        _display(WarningMessage(message, category, filename, lineno, source=source))
    elif callable(showwarning):
        showwarning(message, category, filename, lineno, None, None)
    else:
        raise TypeError("warnings.showwarning() must be set to a function or method")
    return action != "always"


def _warn_at(message, category, filename, lineno, module, source):
    return _issue(message, category, filename, lineno, module, _registries.setdefault(module, {}), source)


def warn_explicit(message, category, filename, lineno, module=None, registry=None, module_globals=None, source=None):
    if module is None:
        module = filename.removesuffix(".py") or "<unknown>"
    _issue(message, category, filename, lineno, module, registry, source)


class catch_warnings:
    def __init__(self, *, record=False, module=None, action=None, category=Warning, lineno=0, append=False):
        if module is not None and getattr(module, "catch_warnings", None) is not catch_warnings:
            _unsupported("warnings.catch_warnings(module=...)")
        self._record = record
        self._filter = None if action is None else (action, category, lineno, append)
        self._saved = None

    def __repr__(self):
        return f"{type(self).__name__}({'record=True' if self._record else ''})"

    def __enter__(self):
        global filters, showwarning, _log
        if self._saved is not None:
            raise RuntimeError(f"Cannot enter {self!r} twice")
        self._saved = filters, showwarning, _log
        filters = list(filters)
        _filters_mutated()
        if self._filter:
            simplefilter(*self._filter)
        if self._record:
            showwarning, _log = _standard_showwarning, []
            return _log

    def __exit__(self, *exception):
        global filters, showwarning, _log
        if self._saved is None:
            raise RuntimeError(f"Cannot exit {self!r} without entering first")
        filters, showwarning, _log = self._saved
        _filters_mutated()
