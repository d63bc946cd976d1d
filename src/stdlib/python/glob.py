"""Finds the paths that fit a pattern of the shell's wildcards."""

import os as _os
from fnmatch import fnmatchcase as _fits
from os.path import isdir as _isdir, join as _join

__all__ = ["glob", "iglob", "escape"]


def has_magic(s):
    return any(mark in s for mark in "*?[")


def escape(pathname):
    return "".join([f"[{character}]" if character in "*?[" else character for character in _os.fspath(pathname)])


class _Search:
    def __init__(self, root, is_recursive, shows_hidden):
        self.root, self.is_recursive, self.shows_hidden = root, is_recursive, shows_hidden

    def is_folder(self, path):
        return _isdir(_join(self.root, path) or ".")

    def names(self, folder, wants_hidden):
        try:
            names = _os.listdir(_join(self.root, folder) or ".")
        except OSError:
            return []
        return [name for name in names if wants_hidden or self.shows_hidden or name[0] != "."]

    def below(self, folder):
        for name in self.names(folder, False):
            yield _join(folder, name)
            yield from self.below(_join(folder, name))

    def within(self, folder, pattern):
        if pattern == "**" and self.is_recursive:
            yield _join(folder, "")
            yield from self.below(folder)
        elif has_magic(pattern):
            yield from (_join(folder, name) for name in self.names(folder, pattern[0] == ".") if _fits(name, pattern))
        elif _os.path.exists(path := _join(self.root, folder, pattern)) or _os.path.islink(path):
            yield _join(folder, pattern)

    def paths(self, pattern):
        if not has_magic(pattern):
            yield from self.within("", pattern)
            return
        parent, last = _os.path.split(pattern)
        for folder in self.paths(parent) if has_magic(parent) else [parent]:
            if self.is_folder(folder):
                yield from self.within(folder, last)


def iglob(pathname, *, root_dir=None, dir_fd=None, recursive=False, include_hidden=False):
    if dir_fd is not None or isinstance(pathname, bytes):
        _unsupported("glob with dir_fd or a pattern of bytes")
    search = _Search("" if root_dir is None else _os.fspath(root_dir), recursive, include_hidden)
    return (path for path in search.paths(_os.fspath(pathname)) if path)


def glob(pathname, **options):
    return list(iglob(pathname, **options))
