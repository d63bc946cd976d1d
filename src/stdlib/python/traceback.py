"""The text of an exception and of its traceback. Lines are quoted without marks under the failing expression."""

import sys as _sys
from warnings import _source_line

__all__ = [
    "FrameSummary", "StackSummary", "extract_tb", "format_exc", "format_exception", "format_exception_only", "format_list",
    "format_tb", "print_exc", "print_exception", "print_tb", "walk_tb",
]

_LACKING = "TracebackException clear_frames extract_stack format_stack print_last print_stack walk_stack"
_MOST_REPEATS = 3


def __getattr__(name):
    if name in _LACKING.split():
        _unsupported(f"traceback.{name}")
    raise AttributeError(f"module 'traceback' has no attribute {name!r}")


def _read_line(filename, lineno):
    if line := _source_line(filename, lineno):
        return line
    try:
        with open(filename, encoding="utf-8") as file:
            return next((line for number, line in enumerate(file, 1) if number == lineno), "")
    except (OSError, ValueError):
        return ""


class FrameSummary:
    def __init__(self, filename, lineno, name, *, lookup_line=True, line=None):
        self.filename, self.lineno, self.name, self._line = filename, lineno, name, line

    @property
    def line(self):
        if self._line is None:
            self._line = _read_line(self.filename, self.lineno)
        return self._line.strip()

    def __getitem__(self, position):
        return (self.filename, self.lineno, self.name, self.line)[position]

    def __len__(self):
        return 4

    def __eq__(self, other):
        return self[:] == other[:] if isinstance(other, (FrameSummary, tuple)) else NotImplemented

    def __repr__(self):
        return f"<FrameSummary file {self.filename}, line {self.lineno} in {self.name}>"


class StackSummary(list):
    def format(self):
        return format_list(self)


def format_list(extracted_list):
    from itertools import groupby

    entries = []
    for (filename, lineno, name, line), run in groupby(extracted_list, tuple):
        count = len(list(run))
        entry = f'  File "{filename}", line {lineno}, in {name}\n' + (f"    {line.strip()}\n" if line else "")
        entries += [entry] * min(count, _MOST_REPEATS)
        if (more := count - _MOST_REPEATS) > 0:
            entries.append(f"  [Previous line repeated {more} more time{'s' if more > 1 else ''}]\n")
    return entries


def walk_tb(tb):
    while tb is not None:
        yield tb.tb_frame, tb.tb_lineno
        tb = tb.tb_next


def extract_tb(tb, limit=None):
    calls = [FrameSummary(frame.f_code.co_filename, line, frame.f_code.co_name) for frame, line in walk_tb(tb)]
    return StackSummary(calls[:limit] if limit is None or limit >= 0 else calls[limit:])


def format_tb(tb, limit=None):
    return format_list(extract_tb(tb, limit))


def format_exception_only(exc, /, value=...):
    error = exc if value is ... else value
    cls = type(error)
    name = cls.__qualname__ if cls.__module__ in ("builtins", "__main__") else f"{cls.__module__}.{cls.__qualname__}"
    try:
        text = str(error)
    except Exception:
        text = "<exception str() failed>"
    notes = [line + "\n" for note in getattr(error, "__notes__", ()) for line in str(note).split("\n")]
    return [f"{name}: {text}\n" if text else f"{name}\n", *notes]


def _describe(error, tb, limit, chain, seen, depth):
    """The entries for an error, after those for what led to it. `depth` counts the groups around it."""
    sections = []
    while True:
        seen.add(id(error))
        sections.append(_describe_one(error, tb, limit, chain, seen, depth))
        if error is None or not chain:
            break
        if error.__cause__ is not None:
            error, link = error.__cause__, "The above exception was the direct cause of the following exception:"
        else:
            error = None if error.__suppress_context__ else error.__context__
            link = "During handling of the above exception, another exception occurred:"
        if error is None or id(error) in seen:
            break
        sections.append(_margined([f"\n{link}\n\n"], depth))
        tb = error.__traceback__
    return [entry for section in reversed(sections) for entry in section]


def _margined(entries, depth, mark="|"):
    margin = "  " * depth + mark + " " if depth else ""
    return ["".join([margin + line for line in entry.splitlines(True)]) for entry in entries]


def _describe_one(error, tb, limit, chain, seen, depth):
    calls = format_tb(tb, limit)
    if not isinstance(error, BaseExceptionGroup):
        heading = ["Traceback (most recent call last):\n"] if calls else []
        return _margined(heading + calls + format_exception_only(error), depth)
    if depth > 10:
        return _margined(["... (max_group_depth is 10)\n"], depth)
    depth = depth or 1
    heading = ["Exception Group Traceback (most recent call last):\n"] if calls else []
    entries = _margined(heading, depth, "+" if depth == 1 else "|") + _margined(calls + format_exception_only(error), depth)
    indent, rule = "  " * depth, "-" * 16
    for number, member in enumerate(error.exceptions[:15], 1):
        entries.append(f"{indent}{'+-' if number == 1 else '  '}+{rule} {number} {rule}\n")
        entries += _describe(member, member.__traceback__, limit, chain, seen, depth + 1)
    if (more := len(error.exceptions) - 15) > 0:
        entries.append(f"{indent}  +{rule} ... {rule}\n")
        entries += _margined([f"and {more} more exception{'s' if more > 1 else ''}\n"], depth + 1)
    closing = f"+{'-' * 36}\n"
    return entries if entries[-1].endswith(closing) else [*entries, f"{indent}  {closing}"]


def format_exception(exc, /, value=..., tb=..., limit=None, chain=True):
    if (value is ...) != (tb is ...):
        raise ValueError("Both or neither of value and tb must be given")
    if value is ...:
        if exc is not None and not isinstance(exc, BaseException):
            raise TypeError(f"Exception expected for value, {type(exc).__name__} found")
        value, tb = exc, None if exc is None else exc.__traceback__
    return _describe(value, tb, limit, chain, set(), 0)


def format_exc(limit=None, chain=True):
    return "".join(format_exception(*_sys.exc_info(), limit, chain))


def _show(entries, file):
    (_sys.stderr if file is None else file).write("".join(entries))


def print_tb(tb, limit=None, file=None):
    _show(format_tb(tb, limit), file)


def print_exception(exc, /, value=..., tb=..., limit=None, file=None, chain=True):
    _show(format_exception(exc, value, tb, limit, chain), file)


def print_exc(limit=None, file=None, chain=True):
    _show([format_exc(limit, chain)], file)
