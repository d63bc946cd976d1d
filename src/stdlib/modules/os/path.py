"""Paths as strings. The functions that ask about files are native."""

import os as _os

sep, extsep, pathsep, curdir, pardir = "/", ".", ":", ".", ".."
_MOST_LINKS = 40


def isabs(s):
    return _os.fspath(s)[:1] == "/"


def join(a, *p):
    result = _os.fspath(a)
    for part in p:
        if not isinstance(part, str) and not hasattr(part, "__fspath__"):
            kind = type(part).__name__
            raise TypeError(f"join() argument must be str, bytes, or os.PathLike object, not {kind!r}")
        if isabs(part):
            result = ""
        elif result[-1:] not in ("", "/"):
            result += "/"
        result += _os.fspath(part)
    return result


def split(p):
    folder, slash, name = _os.fspath(p).rpartition("/")
    return folder.rstrip("/") or folder + slash, name


def dirname(p):
    return split(p)[0]


def basename(p):
    return split(p)[1]


def splitext(p):
    p = _os.fspath(p)
    if "." not in basename(p).lstrip("."):
        return p, ""
    stem, dot, extension = p.rpartition(".")
    return stem, dot + extension


def splitdrive(p):
    return "", _os.fspath(p)


def normcase(s):
    return _os.fspath(s)


def _root(path):
    """Exactly two slashes are a root of their own."""
    slashes = len(path) - len(path.lstrip("/"))
    return "//" if slashes == 2 else "/" * min(slashes, 1)


def _names(path):
    return [name for name in path.split("/") if name not in ("", ".")]


def normpath(path):
    path = _os.fspath(path)
    root, kept = _root(path), []
    for name in _names(path):
        if name == ".." and kept and kept[-1] != "..":
            kept.pop()
        elif name != ".." or not root:
            kept.append(name)
    return root + "/".join(kept) or "."


def _anchored(path):
    return path if isabs(path) else join(_os.getcwd(), path)


def abspath(path):
    return normpath(_anchored(path))


def realpath(filename, *, strict=False):
    result, links = "/", 0
    pending = _names(_os.fspath(_anchored(filename)))[::-1]
    while pending:
        name = pending.pop()
        step = dirname(result) if name == ".." else join(result, name)
        if links < _MOST_LINKS and islink(step):
            target = _link_target(step)
            pending += _names(target)[::-1]
            result, links = "/" if isabs(target) else result, links + 1
        else:
            result = step
    if strict:
        getsize(result)
    return result


def commonprefix(m):
    if not m:
        return ""
    first, last = min(m), max(m)
    return first[: next((index for index, item in enumerate(first) if item != last[index]), len(first))]


def relpath(path, start=None):
    if not path:
        raise ValueError("no path specified")
    target, origin = _names(abspath(path)), _names(abspath(start or "."))
    shared = len(commonprefix([target, origin]))
    return "/".join([".."] * (len(origin) - shared) + target[shared:]) or "."
