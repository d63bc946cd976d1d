import csv
import io
import json
import random
import sys


def attempt(action, *args):
    try:
        return action(*args)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def exercise(file, pieces):
    """A digest of the results of random operations."""
    digest = 0
    for _ in range(150):
        size = random.choice([None, -1, 0, 1, 2, 3, 7, 20])
        result = attempt(
            *random.choice(
                [
                    (file.write, random.choice(pieces)),
                    (file.write, random.choice(pieces) + random.choice(pieces)),
                    (file.writelines, random.sample(pieces, 2)),
                    (file.read, size),
                    (file.readline, size),
                    (file.readlines, size),
                    (file.seek, random.randrange(-1, 25)),
                    (file.seek, random.randrange(-1, 25)),
                    (file.seek, random.randrange(-2, 2), random.randrange(4)),
                    (file.truncate, random.choice([None, -1, 9, 20, 40])),
                    (next, file),
                ]
            )
        )
        for character in repr((result, file.tell(), file.getvalue(), getattr(file, "newlines", 0))):
            digest = (digest * 31 + ord(character)) % 1000003
    return digest


random.seed(1)
pieces = ["", "a", "bc\n", "\r", "\r\n", "é", "€\n", "😀x", "one\ntwo\r"]
for newline in "\n", None, "", "\r", "\r\n":
    print(repr(newline), exercise(io.StringIO("x\ny\r\n", newline), pieces), exercise(io.StringIO(newline=newline), pieces[:5]))
print(exercise(io.BytesIO(b"x\ny"), [piece.encode() for piece in pieces]))

text = io.StringIO()
print(1, "two", [3.0], sep="|", file=text)
csv.writer(text).writerows([["a,b", 1], ["c\nd", 2.5]])
print(repr(text.getvalue()), text.seek(0), text.readline(), list(csv.reader(text)))
with io.StringIO() as text:
    json.dump({"k": [1, None]}, text)
    text.seek(0)
    print(json.load(text), text.readable(), text.writable(), text.seekable(), text.isatty(), text.encoding)
print(text.closed, attempt(text.getvalue), attempt(text.write, "x"), attempt(text.read))

sys.stdin, sys.stdout = io.StringIO("5\n6\n"), io.StringIO()
for i in range(3000):
    print(i % 10, end="")
total = int(input()) + int(input("? "))
captured, sys.stdout = sys.stdout.getvalue(), sys.__stdout__
print(total, len(captured), captured[-6:])

data = io.BytesIO()
wrapper = io.TextIOWrapper(data, encoding="utf-16", newline="\r\n")
print("ünï", file=wrapper, flush=True)
print(data.getvalue(), wrapper.buffer is data, wrapper.seek(0), repr(wrapper.read()), wrapper, hasattr(wrapper, "name"))
wrapper.close()
print(data.closed, attempt(data.getvalue))
print(list(io.TextIOWrapper(io.BytesIO(b"\xef\xbb\xbfa\r\nb\rc"), "utf-8-sig")))
data, target = io.BytesIO(bytearray(b"abcdef")), bytearray(4)
print(data.read1(1), data.readinto(target), target, data.readinto(target), target, hasattr(data, "mode"))
sys.stdout.flush()
sys.stdout = io.TextIOWrapper(sys.stdout.buffer, encoding="ascii", errors="replace", line_buffering=True)
print("é")

for file in io.StringIO(), io.BytesIO(), sys.stderr, sys.stderr.buffer:
    print([isinstance(file, base) for base in (io.IOBase, io.TextIOBase, io.BufferedIOBase, io.RawIOBase, io.StringIO)])
print(io.SEEK_SET, io.SEEK_CUR, io.SEEK_END, io.open is open, io.StringIO, io.UnsupportedOperation.__bases__)
for mistake in (
    (io.StringIO, 1),
    (io.BytesIO, "text"),
    (io.StringIO().write, b"x"),
    (io.BytesIO().write, "x"),
    (io.StringIO().fileno,),
):
    print(attempt(*mistake))
