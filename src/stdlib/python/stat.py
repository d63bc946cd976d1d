"""The bits of a file's mode."""

ST_MODE, ST_INO, ST_DEV, ST_NLINK, ST_UID, ST_GID, ST_SIZE, ST_ATIME, ST_MTIME, ST_CTIME = range(10)
S_IFIFO, S_IFCHR, S_IFDIR, S_IFBLK, S_IFREG, S_IFLNK, S_IFSOCK = [kind << 12 for kind in (1, 2, 4, 6, 8, 10, 12)]
S_IFDOOR = S_IFPORT = S_IFWHT = 0
S_IXOTH, S_IWOTH, S_IROTH, S_IXGRP, S_IWGRP, S_IRGRP, S_IXUSR, S_IWUSR, S_IRUSR = [1 << bit for bit in range(9)]
S_ISVTX, S_ISGID, S_ISUID = 0o1000, 0o2000, 0o4000
S_IRWXO, S_IRWXG, S_IRWXU = 0o7, 0o70, 0o700
S_ENFMT, S_IREAD, S_IWRITE, S_IEXEC = S_ISGID, S_IRUSR, S_IWUSR, S_IXUSR
UF_NODUMP, UF_IMMUTABLE, UF_APPEND, UF_OPAQUE, UF_NOUNLINK, UF_COMPRESSED, UF_HIDDEN = 1, 2, 4, 8, 16, 32, 1 << 15
SF_ARCHIVED, SF_IMMUTABLE, SF_APPEND, SF_NOUNLINK, SF_SNAPSHOT = [1 << bit for bit in (16, 17, 18, 20, 21)]


def __getattr__(name):
    if name.startswith("FILE_ATTRIBUTE_"):
        _unsupported(f"stat.{name}")
    raise AttributeError(f"module 'stat' has no attribute {name!r}")


def S_IMODE(mode, /):
    return mode & 0o7777


def S_IFMT(mode, /):
    return mode & 0o170000


def _test_for(kind):
    return lambda mode, /: kind != 0 and S_IFMT(mode) == kind


S_ISFIFO, S_ISCHR, S_ISDIR, S_ISBLK = map(_test_for, (S_IFIFO, S_IFCHR, S_IFDIR, S_IFBLK))
S_ISREG, S_ISLNK, S_ISSOCK = map(_test_for, (S_IFREG, S_IFLNK, S_IFSOCK))
S_ISDOOR, S_ISPORT, S_ISWHT = map(_test_for, (S_IFDOOR, S_IFPORT, S_IFWHT))


def filemode(mode, /):
    text = "?pc?d?b?-?l?s???"[S_IFMT(mode) >> 12]
    for shift, special, marks in (6, S_ISUID, "Ss"), (3, S_ISGID, "Ss"), (0, S_ISVTX, "Tt"):
        bits = mode >> shift
        text += "-r"[bits >> 2 & 1] + "-w"[bits >> 1 & 1] + (marks if mode & special else "-x")[bits & 1]
    return text
