"""The shell's wildcards. A pattern becomes steps: None for `*`, or one character's (is negated, ranges)."""

from functools import lru_cache as _lru_cache
from os import fspath as _fspath

__all__ = ["filter", "fnmatch", "fnmatchcase", "translate"]

_ANY = True, ()


def _ranges(members):
    ranges = []
    while members:
        length = 3 if members[1:2] == "-" and len(members) > 2 else 1
        if members[0] <= members[length - 1]:
            ranges.append((members[0], members[length - 1]))
        members = members[length:]
    return ranges


@_lru_cache(256)
def _steps(pattern):
    steps, position = [], 0
    while position < len(pattern):
        character, position = pattern[position], position + 1
        is_negated = pattern.startswith("!", position)
        if character == "[" and (end := pattern.find("]", position + is_negated + 1)) >= 0:
            steps.append((is_negated, _ranges(pattern[position + is_negated : end])))
            position = end + 1
        elif character != "*":
            steps.append(_ANY if character == "?" else (False, ((character, character),)))
        elif steps[-1:] != [None]:
            steps.append(None)
    return steps


def _admits(step, character):
    for low, high in step[1]:
        if low <= character <= high:
            return not step[0]
    return step[0]


def fnmatchcase(name, pat):
    if isinstance(name, bytes) and isinstance(pat, bytes):
        name, pat = name.decode("latin-1"), pat.decode("latin-1")
    if not isinstance(name, str) or not isinstance(pat, str):
        raise TypeError(f"cannot use a {type(pat).__name__} pattern on a {type(name).__name__} object")
    # Only the latest star ever needs to take more, so there is one place to go back to.
    steps, step, position, retry = _steps(pat), 0, 0, None
    while position < len(name):
        if step < len(steps) and steps[step] is None:
            step += 1
            retry = step, position + 1
        elif step < len(steps) and _admits(steps[step], name[position]):
            step, position = step + 1, position + 1
        elif retry is None:
            return False
        else:
            step, position = retry
            retry = step, position + 1
    return not any(steps[step:])


def fnmatch(name, pat):
    return fnmatchcase(_fspath(name), _fspath(pat))


def filter(names, pat):
    return [name for name in names if fnmatch(name, pat)]


def _escape(character, special):
    return "\\" + character if character in special else character


def _expression(step):
    is_negated, ranges = step
    if not ranges:
        return "." if is_negated else "(?!)"
    if isinstance(ranges, tuple):
        return _escape(ranges[0][0], "()[]{}?*+-|^$\\.&~# \t\n\r\v\f")
    members = ["-".join([_escape(end, "\\[]^-&~|") for end in dict.fromkeys(ends)]) for ends in ranges]
    return f"[{'^' * is_negated}{''.join(members)}]"


def translate(pat):
    runs = [""]
    for step in _steps(pat):
        if step is None:
            runs.append("")
        else:
            runs[-1] += _expression(step)
    middle = "".join([f"(?>.*?{run})" for run in runs[1:-1]])
    return f"(?s:{runs[0]}{middle}{'.*' + runs[-1] if len(runs) > 1 else ''})\\Z"
