"""Files and directories. The functions that reach the system are native."""

from os.path import curdir, extsep, pardir, pathsep, sep
from os import path

name = "posix"
linesep = "\n"
devnull = "/dev/null"
error = OSError
SEEK_SET, SEEK_CUR, SEEK_END = range(3)


def makedirs(name, mode=0o777, exist_ok=False):
    parent = path.dirname(fspath(name).rstrip("/"))
    if parent and not path.exists(parent):
        makedirs(parent, mode, True)
    if not (exist_ok and path.isdir(name)):
        mkdir(name, mode)


def walk(top, topdown=True):
    top = fspath(top)
    if not path.isdir(top):
        return
    folders, files = [], []
    for entry in listdir(top):
        (folders if path.isdir(path.join(top, entry)) else files).append(entry)
    if topdown:
        yield top, folders, files
    for folder in folders:
        if not path.islink(path.join(top, folder)):
            yield from walk(path.join(top, folder), topdown)
    if not topdown:
        yield top, folders, files
