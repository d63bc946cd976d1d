"""Paths as objects."""

import os as _os


def _matches(name, pattern):
    """Whether a file's name fits a pattern of the shell's."""
    if not pattern:
        return not name
    if pattern[0] == "*":
        return any(_matches(name[skipped:], pattern[1:]) for skipped in range(len(name) + 1))
    if not name:
        return False
    is_negated = pattern[:2] == "[!"
    end = pattern.find("]", 2 + is_negated) if pattern[0] == "[" else -1
    if end < 0:
        return pattern[0] in ("?", name[0]) and _matches(name[1:], pattern[1:])
    members, found = pattern[1 + is_negated : end], False
    while members:
        width = 3 if len(members) > 2 and members[1] == "-" else 1
        found = found or members[0] <= name[0] <= members[width - 1]
        members = members[width:]
    return found != is_negated and _matches(name[1:], pattern[end + 1 :])


class PurePath:
    def __new__(cls, *segments):
        return object.__new__({PurePath: PurePosixPath, Path: PosixPath}.get(cls, cls))

    def __init__(self, *segments):
        text = _os.path.join("", *map(_os.fspath, segments))
        self.drive = ""
        self.root = self.anchor = _os.path._root(text)
        self._names = _os.path._names(text)
        self.parts = tuple([self.root] + self._names if self.root else self._names)
        self.name = self._names[-1] if self._names else ""

    def __str__(self):
        return self.root + "/".join(self._names) or "."

    __fspath__ = as_posix = __str__

    def __repr__(self):
        return f"{type(self).__name__}({str(self)!r})"

    def __hash__(self):
        return hash(self.parts)

    def __eq__(self, other):
        return self.parts == other.parts if isinstance(other, PurePath) else NotImplemented

    def __lt__(self, other):
        return self.parts < other.parts if isinstance(other, PurePath) else NotImplemented

    def __le__(self, other):
        return self.parts <= other.parts if isinstance(other, PurePath) else NotImplemented

    def __truediv__(self, other):
        return self.joinpath(other) if isinstance(other, (str, PurePath)) else NotImplemented

    def __rtruediv__(self, other):
        return type(self)(other, self) if isinstance(other, str) else NotImplemented

    def joinpath(self, *segments):
        return type(self)(self, *segments)

    def _first(self, count):
        return type(self)(self.root, *self._names[:count])

    @property
    def parent(self):
        return self._first(-1)

    @property
    def parents(self):
        return tuple(self._first(count) for count in reversed(range(len(self._names))))

    @property
    def suffix(self):
        stem, dot, extension = self.name.rpartition(".")
        return dot + extension if stem and extension else ""

    @property
    def suffixes(self):
        return [] if self.name.endswith(".") else ["." + part for part in self.name.lstrip(".").split(".")[1:]]

    @property
    def stem(self):
        return self.name.removesuffix(self.suffix)

    def with_name(self, name):
        if not self.name:
            raise ValueError(f"{self!r} has an empty name")
        if name in ("", ".") or "/" in name:
            raise ValueError(f"Invalid name {name!r}")
        return self.parent / name

    def with_stem(self, stem):
        return self.with_name(stem + self.suffix)

    def with_suffix(self, suffix):
        if "/" in suffix or suffix == "." or suffix[:1] not in ("", "."):
            raise ValueError(f"Invalid suffix {suffix!r}")
        return self.with_name(self.stem + suffix)

    def is_absolute(self):
        return bool(self.root)

    def is_relative_to(self, *other):
        base = PurePath(*other)
        return base.root == self.root and base.parts == self.parts[: len(base.parts)]

    def relative_to(self, *other):
        base = PurePath(*other)
        if not self.is_relative_to(base):
            raise ValueError(
                f"{str(self)!r} is not in the subpath of {str(base) if base.parts else ''!r}"
                " OR one path is relative and the other is absolute."
            )
        return type(self)(*self.parts[len(base.parts) :])

    def match(self, path_pattern):
        pattern = PurePath(path_pattern)
        if not pattern.parts:
            raise ValueError("empty pattern")
        compared = self.parts if pattern.root else self.parts[-len(pattern.parts) :]
        return len(compared) == len(pattern.parts) and all(map(_matches, compared, pattern.parts))


class PurePosixPath(PurePath):
    pass


class Path(PurePath):
    @classmethod
    def cwd(cls):
        return cls(_os.getcwd())

    def absolute(self):
        return self if self.root else self.cwd() / self

    def resolve(self, strict=False):
        return type(self)(_os.path.realpath(self, strict=strict))

    def exists(self):
        return _os.path.exists(self)

    def is_file(self):
        return _os.path.isfile(self)

    def is_dir(self):
        return _os.path.isdir(self)

    def is_symlink(self):
        return _os.path.islink(self)

    def open(self, mode="r", buffering=-1, encoding=None, errors=None, newline=None):
        return open(self, mode, buffering, encoding, errors, newline)

    def read_text(self, encoding=None, errors=None):
        with open(self, encoding=encoding, errors=errors) as file:
            return file.read()

    def read_bytes(self):
        with open(self, "rb") as file:
            return file.read()

    def write_text(self, data, encoding=None, errors=None, newline=None):
        if not isinstance(data, str):
            raise TypeError(f"data must be str, not {type(data).__name__}")
        with open(self, "w", encoding=encoding, errors=errors, newline=newline) as file:
            return file.write(data)

    def write_bytes(self, data):
        with open(self, "wb") as file:
            return file.write(data)

    def touch(self, mode=0o666, exist_ok=True):
        open(self, "a" if exist_ok else "x").close()

    def mkdir(self, mode=0o777, parents=False, exist_ok=False):
        if parents:
            _os.makedirs(self, mode, exist_ok)
        elif not (exist_ok and self.is_dir()):
            _os.mkdir(self, mode)

    def rmdir(self):
        _os.rmdir(self)

    def unlink(self, missing_ok=False):
        if not missing_ok or self.exists() or self.is_symlink():
            _os.remove(self)

    def rename(self, target):
        _os.rename(self, target)
        return type(self)(target)

    replace = rename

    def iterdir(self):
        return (self / name for name in _os.listdir(self))

    def glob(self, pattern):
        first, _, rest = pattern.partition("/")
        if first == "**":
            found = (type(self)(folder) for folder, _, _ in _os.walk(self))
        else:
            found = (child for child in self.iterdir() if _matches(child.name, first)) if self.is_dir() else ()
        for path in found:
            yield from path.glob(rest) if rest else [path]

    def rglob(self, pattern):
        return self.glob("**/" + pattern)


def _refusal(name):
    return lambda *arguments, **keywords: _unsupported(f"Path.{name}")


for _name in "as_uri chmod expanduser group hardlink_to home lstat owner readlink samefile stat symlink_to".split():
    setattr(Path, _name, _refusal(_name))


class PosixPath(Path, PurePosixPath):
    pass
