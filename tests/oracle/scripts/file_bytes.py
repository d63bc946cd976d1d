"""Reads, writes and moves about in binary files, and looks at what has reached the disk with each size of buffer."""

import random
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

NAME = "file.bin"


def digest(data):
    return data if len(data) < 40 else (len(data), sum(data), data[-20:])


def some_bytes():
    return bytes(choice(b"abc\n\r\0") for _ in range(randrange(12))) * choice([1] * 9 + [7000])


def step(file):
    name = choice(["read", "readline", "readlines", "next", "write", "write", "seek", "seek", "tell", "truncate"])
    size = choice([None, -1, 0, 1, 3, 10, 40000])
    print(" ", name, size, end=" ")
    if name == "readline" and size == 0 and not file.readable():
        return "CPython does not notice that it cannot read"
    if name in ["read", "readline"]:
        return digest(getattr(file, name)(size))
    if name == "readlines":
        return digest(b"|".join(file.readlines(size)))
    if name == "next":
        return digest(next(file, b"the end"))
    if name == "write":
        written = file.write(some_bytes())
        # Until it is flushed, CPython takes an append to be where the last seek went.
        if "a" in file.mode:
            file.flush()
        return written
    if name == "seek":
        offset, whence = randrange(-6, 20), randrange(3)
        return offset, whence, file.seek(offset, whence)
    if name == "tell":
        return file.tell()
    # CPython's buffer outlives the bytes that are cut off, unless it is flushed.
    length = file.truncate(size)
    file.flush()
    return length


def move_about():
    with open(NAME, "wb") as file:
        file.write(some_bytes() + some_bytes())
    mode, buffering = choice(["rb", "r+b", "rb+", "wb", "w+b", "ab", "a+b"]), choice([-1, -1, 0, 0, 2, 5, 100000])
    with open(NAME, mode, buffering) as file:
        print(mode, buffering, file)
        for _ in range(randrange(2, 14)):
            try:
                print(step(file))
            except (OSError, ValueError) as error:
                print(type(error).__name__, error)
    with open(NAME, "rb") as file:
        print("  leaves", digest(file.read()))


def follow_bytes():
    buffering = choice([0, 2, 3, 8, 16])
    with open(NAME, choice(["wb", "ab"]), buffering) as writer, open(NAME, "rb", choice([-1, 0, 4])) as reader:
        print("follow", buffering, len(reader.read()))
        for _ in range(8):
            print(" ", writer.write(b"x" * randrange(20)), len(reader.read()), writer.tell())


def follow_text():
    buffering, encoding = choice([-1, 1, 1, 2, 16]), choice(["utf-8", "utf-8-sig", "utf-16-le", "cp1252"])
    with open(NAME, "w", buffering, encoding) as writer, open(NAME, "rb") as reader:
        print("follow", buffering, encoding)
        for _ in range(8):
            if randrange(4) == 0:
                writer.reconfigure(**{choice(["line_buffering", "write_through"]): choice([True, False, None])})
            text = choice(["a", "bé", "c\n", "d\re", "", "f\r\ng"])
            if randrange(2):
                writer.write(text)
            else:
                print(text, 1, end=choice(["", "\n"]), file=writer, flush=randrange(5) == 0)
            print(" ", writer.line_buffering, writer.write_through, ascii(text), reader.read())


for _ in range(1000):
    choice([move_about, move_about, move_about, follow_bytes, follow_text])()
