"""Asks each kind of file, open and closed, for what it may refuse."""

NAME = "file.txt"
KINDS = [(mode, -1) for mode in ["r", "w", "w+", "rb", "wb", "w+b"]] + [(mode, 0) for mode in ["rb", "wb", "a+b"]]
CALLS = [("read", 1), ("read", -2), ("readline",), ("readlines",), ("writelines", []), ("flush",), ("tell",), ("close",)]
CALLS += [("seek", 0), ("seek", -1), ("seek", -9, 1), ("seek", 1, 2), ("seek", 0, 7), ("truncate",), ("truncate", -1)]
CALLS += [("readable",), ("writable",), ("seekable",), ("isatty",), ("__next__",)]
OPENINGS = [{"buffering": size} for size in [0, -7, 2**31, None, 1.0]] + [{"closefd": False}, {"newline": 1}]
SETTINGS = [{"encoding": "latin-1"}, {"errors": "ignore"}, {"newline": None}, {"newline": "x"}, {"line_buffering": 1}]


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def start_again():
    with open(NAME, "wb") as file:
        file.write(b"one\r\ntwo\n")


for mode, buffering in KINDS:
    for name, *arguments in CALLS + [("write", b"x" if "b" in mode else "x")]:
        start_again()
        file = open(NAME, mode, buffering)
        print(mode, buffering, name, arguments, ascii(outcome(getattr(file, name), *arguments)))
        file.close()
        print("  closed:", outcome(getattr(file, name), *arguments), file.mode, file)

for keywords in OPENINGS:
    print(keywords, outcome(open, NAME, **keywords))

for keywords in SETTINGS:
    for count in range(4):
        start_again()
        with open(NAME, newline="") as file:
            lines = [file.readline() for _ in range(count)]
            print(keywords, lines, outcome(file.reconfigure, **keywords), ascii(file.read()), file.encoding, file.errors)

with open(NAME) as file:
    for line in file:
        print(outcome(file.tell), outcome(file.seek, 0, 1))
    print(file.tell(), file.seek(0), file.readlines(1), outcome(file.tell), file.seek(0), file.tell())
    print(file.buffer is file.buffer, file.buffer, file.buffer.mode, file.readline(), file.buffer.read())
