"""`.npy` and `.npz` files, and bare items."""

import io
import os
from collections.abc import Mapping

import numpy as np
from numpy import _formats

__all__ = ["save", "load", "savez", "savez_compressed", "fromfile", "fromstring"]


class _Opened:
    """The file that was given, or else the one at that path, which is closed afterwards."""

    def __init__(self, file, mode, suffix=""):
        self._is_ours = not hasattr(file, "read" if mode == "rb" else "write")
        if self._is_ours:
            path = os.fspath(file)
            file = open(path if path.endswith(suffix) else path + suffix, mode)
        self.file = file

    def __enter__(self):
        return self.file

    def __exit__(self, *exception):
        if self._is_ours:
            self.file.close()


class _Bytewise(_Opened):
    """As that, but a text file gives its bytes, from the place that it had reached."""

    def __enter__(self):
        if not isinstance(self.file, io.TextIOWrapper):
            return self.file
        self.file.flush()
        if self.file.seekable():
            self.file.seek(self.file.tell())
        return self.file.buffer


class _Members:
    """An archive's arrays, as attributes."""

    def __init__(self, archive):
        self._archive = archive

    def __getattr__(self, name):
        if name == "_archive" or name not in self._archive:
            raise AttributeError(name)
        return self._archive[name]


class NpzFile(Mapping):
    __module__ = "numpy.lib.npyio"

    def __init__(self, opened, directory, files):
        self._opened, self._directory, self.files = opened, directory, files
        self._names = set(files)

    def close(self):
        if self._opened is not None:
            self._opened.__exit__()
        self._opened = None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def __len__(self):
        return len(self.files)

    def __iter__(self):
        return iter(self.files)

    def __contains__(self, key):
        return isinstance(key, str) and (key in self._names or key.removesuffix(".npy") in self._names)

    def __getitem__(self, key):
        if key not in self:
            raise KeyError(f"{key} is not a file in the archive")
        if self._opened is None:
            raise AttributeError(f"cannot read {key!r}: the .npz file has been closed")
        return _formats.load_member(self._opened.file, self._directory, key)

    @property
    def f(self):
        return _Members(self)

    def __repr__(self):
        name = getattr(self._opened and self._opened.file, "name", "object")
        return f"NpzFile {name!r} with keys: {', '.join(self.files[:5])}{'...' if len(self) > 5 else ''}"


def load(file, mmap_mode=None, allow_pickle=False, fix_imports=True, encoding="ASCII", *, max_header_size=10000):
    # The keywords for pickles have nothing to act on, since a pickle is always refused.
    if encoding not in ("ASCII", "latin1", "bytes"):
        raise ValueError("encoding must be 'ASCII', 'latin1', or 'bytes'")
    if max_header_size != 10000:
        _unsupported("numpy.load(max_header_size=...)")
    opened, loaded = _Opened(file, "rb"), None
    try:
        loaded = _formats.load(opened.file)
    finally:
        if not isinstance(loaded, tuple):
            opened.__exit__()
    if isinstance(loaded, tuple):
        return NpzFile(opened, *loaded)
    if mmap_mode is not None:
        _unsupported("numpy.load(mmap_mode=...)")
    return loaded


def save(file, arr, allow_pickle=True):
    # It comes first, so that a file is not emptied for something that cannot be saved.
    arr = np.asarray(arr)
    with _Opened(file, "wb", ".npy") as output:
        _formats.save(output, arr)


def _save_archive(file, unnamed, named, compresses):
    for place, array in enumerate(unnamed):
        if f"arr_{place}" in named:
            raise ValueError(f"Cannot use un-named variables and keyword arr_{place}")
        named[f"arr_{place}"] = array
    members = [(name, np.asarray(array)) for name, array in named.items()]
    with _Opened(file, "wb", ".npz") as output:
        if hasattr(output, "seekable") and output.seekable() and "a" not in getattr(output, "mode", ""):
            _formats.save_archive(output, members, compresses)
        else:
            # Each member's header is filled in afterwards.
            draft = io.BytesIO()
            _formats.save_archive(draft, members, compresses)
            output.write(draft.getvalue())


def savez(file, *args, allow_pickle=True, **kwds):
    _save_archive(file, args, kwds, False)


def savez_compressed(file, *args, allow_pickle=True, **kwds):
    _save_archive(file, args, kwds, True)


def fromstring(string, dtype=float, count=-1, sep="", *, like=None):
    if like is not None:
        _unsupported("numpy.fromstring(like=...)")
    if not sep:
        raise ValueError("The binary mode of fromstring is removed, use frombuffer instead")
    text = string.decode("latin1") if isinstance(string, (bytes, bytearray)) else string
    array = _formats.read_separated(text, dtype, count, sep)[0]
    if len(array) < count:
        raise ValueError("string is smaller than requested size")
    return array


def fromfile(file, dtype=None, count=-1, sep="", offset=0, *, like=None):
    if like is not None:
        _unsupported("numpy.fromfile(like=...)")
    if sep and offset:
        raise TypeError("'offset' argument only permitted for binary files")
    with _Bytewise(file, "rb") as source:
        if offset:
            source.seek(offset, io.SEEK_CUR)
        if not sep:
            return _formats.read_items(source, dtype, count)
        text = source.read().decode("latin1")
        array, used = _formats.read_separated(text, dtype, count, sep)
        if used < len(text):
            source.seek(used - len(text), io.SEEK_CUR)
        return array


def _tofile(array, file, /, sep="", format="%s"):
    with _Bytewise(file, "wb") as output:
        if not sep:
            return _formats.write_items(output, array)
        items, piece = array.ravel(), 4096
        for start in range(0, items.size, piece):
            text = sep.join([(format or "%s") % (item,) for item in items[start : start + piece].tolist()])
            output.write((sep + text if start else text).encode("ascii"))
