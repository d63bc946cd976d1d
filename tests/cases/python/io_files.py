import json
import os
import random
from pathlib import Path


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


def exercise(name):
    with open(name, "w", encoding="utf-8") as f:
        print(f.write("é1\r\n"), f.mode, f.encoding, f.readable(), f.writable(), f.closed)
        f.writelines(["two\r", "three\n"])
        print(4, 5, sep="-", end="", file=f)
        show(f.read, lambda: f.write(b""), f.tell)
    show(lambda: f.closed, lambda: f.write(""), f.close)
    for newline in [None, "", "\n", "\r", "\r\n"]:
        f = open(name, newline=newline)
        print(list(f), f.seek(0), [f.read(3), f.readline(2), f.readline(), f.read(), f.read()])
    f = open(name, "rb")
    print(f.read(2), f.readline(), f.seek(-3, 2), f.readlines(), f.tell(), type(f))
    show(lambda: open(name).write("a"), lambda: open(name, encoding="ascii").read(), lambda: open(name).readlines(4))
    open(name, "a").write("!")
    with open(name, "r+") as f:
        print(f.read()[-4:], f.seek(0), f.write("ab"), f.truncate(), f.seek(0), f.read())
    with open(name, "w", encoding="utf-8-sig", newline="\r\n") as f:
        json.dump([1], f, indent=1)
        f.write("\n")
    print(Path(name).read_bytes(), json.load(open(name, encoding="utf-8-sig")), os.path.getsize(name))
    for _ in range(1100):
        open(name)
    try:
        open(name, "x")
    except FileExistsError as error:
        print(error.errno, error.strerror, error.filename == name)


folder = Path("/tmp") / f"hotloop-files-{random.getrandbits(64)}"
(folder / "sub").mkdir(parents=True)
try:
    exercise(str(folder / "data.txt"))
    print((folder / "sub" / "b.txt").write_text("bé"), sorted(os.listdir(folder)), folder.is_dir(), folder.is_file())
    print([[path.name for path in sorted(found)] for found in (folder.glob("[a-e]*.t?t"), folder.rglob("*.txt"))])
finally:
    for path in [*folder.rglob("*.txt")]:
        path.unlink()
    (folder / "sub").rmdir()
    os.rmdir(folder)
show(
    folder.exists, lambda: open("no/such/file"), lambda: open("/"), lambda: open("x", "rw"), lambda: open("x", "z"),
    lambda: open("x", ""), lambda: open("x", "rb", encoding="ascii"), lambda: open(None), lambda: open("x\0"),
    lambda: open(__file__, newline="x"), lambda: Path("no such").read_text(), lambda: os.listdir("no such"),
    lambda: open(__file__).readline(),
)
