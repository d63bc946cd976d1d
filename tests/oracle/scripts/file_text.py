"""Reads, writes and moves about in text files, with every mode, kind of encoding and convention for line endings."""

import random
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

NAME = "file.txt"
# Each encoding, with some characters that it has.
ENCODINGS = [("utf-8", "é€😀"), ("ascii", "~"), ("latin-1", "éÿ"), ("cp1252", "é€"), ("cp437", "é░"), ("cp037", "é")]
ENCODINGS += [(name, "é\u0a0d\u0d0a😀") for name in ["utf-16", "utf-32", "utf-16-be", "utf-16-le", "utf-32-be"]]
ENCODINGS += [("utf-8-sig", "é\ufeff😀")] * 3 + [("shift_jis", "表ｱ"), ("gb18030", "中😀"), ("iso2022_jp", "表¥")]
MODES = ["r", "r", "r+", "r+", "w", "w+", "a", "a+"]
# Some of these lengths put a character or a line ending across the edge of a chunk.
LENGTHS = [0, 0, 0, 0, 0, 0, 2040, 4090, 8185, 8190, 20000]


def digest(data):
    return ascii(data) if len(data) < 60 else f"{len(data)} {data[:12]!a} {data[-24:]!a}"


def contents():
    with open(NAME, "rb") as file:
        return file.read()


class Sequence:
    def __init__(self):
        self.encoding, self.rare = choice(ENCODINGS)
        self.mode, self.newline = choice(MODES), choice([None, None, "", "\n", "\r", "\r\n"])
        self.endings = choice([["\n"], ["\r\n"], ["\n", "\r", "\r\n"]])
        self.errors = choice(["strict", "strict", "strict", "replace", "ignore", "backslashreplace"])
        # CPython's positions are then more than offsets, and a write does not go to them.
        self.is_opaque = self.errors != "strict" or self.encoding == "iso2022_jp"
        if self.encoding == "iso2022_jp":
            self.mode = "r"
        with open(NAME, "wb") as file:
            file.write(self.first_contents())
        self.look_for_returns()
        buffering = choice([-1, -1, 1, 2, 100, 100000])
        print("open", self.mode, buffering, self.encoding, self.errors, ascii(self.newline), digest(contents()))
        self.file = open(NAME, self.mode, buffering, self.encoding, self.errors, self.newline)
        self.positions, self.has_iterated, self.has_told = [], False, False

    def look_for_returns(self):
        self.is_opaque |= self.newline in [None, ""] and b"\r" in contents()

    def text(self, most):
        return "".join(choice(["a", "bc", choice(self.rare), choice(self.endings)]) for _ in range(randrange(most)))

    def first_contents(self):
        text = self.text(4) + "x" * choice(LENGTHS) + self.text(30)
        data = text.encode(self.encoding)
        kind = randrange(10)
        if kind == 0:
            return b""
        if kind == 1 and self.encoding == "utf-8-sig":
            return text.encode("utf-8")
        if kind < 4 and self.encoding in ["utf-16", "utf-32"] and self.mode == "r":
            self.is_opaque = True
            return ("\ufeff" + text).encode(self.encoding + "-be")
        if kind == 4 and self.encoding != "iso2022_jp":
            place = max(len(data) - randrange(20), 4)
            return data[:place] + choice([b"\x81", b"\xe2\x82", b"\x00\xd8\x00\xd8"]) + data[place:]
        return data

    def tell(self):
        position, self.has_told = self.file.tell(), True
        is_offset = not self.is_opaque
        if is_offset:
            # Above the offset, CPython notes that it still expects a byte order mark.
            position %= 2**64
        if is_offset or self.mode == "r":
            self.positions.append(position)
        return position if is_offset else "opaque"

    def seek(self):
        self.has_iterated = False
        kind = randrange(4)
        if kind == 0:
            return "end", self.file.seek(0, 2)
        index = randrange(len(self.positions) + 1)
        position = ([0] + self.positions)[index]
        return index, self.file.seek(position) == position

    def iterate(self):
        self.has_iterated = True
        return digest(choice([lambda: next(self.file, "the end"), lambda: "|".join(self.file.readlines(5))])())

    def change(self):
        # The positions that have been told may now be inside a character.
        self.positions = self.positions[-1:] if self.encoding in ["latin-1", "ascii"] else []

    def step(self):
        file, size = self.file, choice([1, 1, 2, 3, 7, 30, 8190, 9000])
        name = choice(["read", "readline", "readline", "read all", "iterate", "tell", "tell", "seek", "write", "other"])
        print(" ", name, end=" ")
        if name == "read":
            # CPython guesses how many bytes a long read needs from how wide the characters have been.
            if size > 100 and not (self.encoding == "ascii" and self.newline is not None and self.errors == "strict"):
                size = size if self.mode == "r" and self.errors != "strict" else 5
            return size, digest(file.read(size))
        if name == "readline":
            size = choice([-1, -1, size])
            return size, digest(file.readline(size))
        if name == "read all":
            # Telling makes CPython forget the endings that it has seen.
            return digest(file.read()), self.has_told or file.newlines
        if name == "iterate":
            return self.iterate()
        if name == "tell" and not self.has_iterated:
            return self.tell()
        if name == "seek":
            return self.seek()
        if name == "write":
            text = self.text(6) + "y" * choice([0, 0, 0, 9000])
            written = file.write(text)
            self.change()
            file.flush()
            self.look_for_returns()
            return digest(text), written
        if randrange(3) == 0:
            self.change()
            return "truncate", file.truncate(choice([None, None, 0, 8]))
        return None

    def run(self):
        for _ in range(randrange(2, 14)):
            try:
                print(self.step())
            except UnicodeError as error:
                print(type(error).__name__, error, self.file.seek(0))
            except (OSError, ValueError) as error:
                print(type(error).__name__, error)
        self.file.close()
        print("  leaves", digest(contents()))


for _ in range(1000):
    Sequence().run()
