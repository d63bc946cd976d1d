import os.path
import string
import sys
from os.path import join, normpath
from pathlib import Path, PurePath


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


for text in ["", ".", "/", "//a", "///a//b/", "a/./b/../c.tar.gz", "../../x.", "/../.hidden", "a.b/c"]:
    print(os.path.split(text), os.path.splitext(text), normpath(text), os.path.isabs(text), join("p", text, "q"))
    p = Path(text)
    print(repr(p), p.parts, [p.name, p.stem, p.suffix], p.suffixes, p.parent, list(p.parents), p / "x", "y" / p)
print(os.path.relpath("/a/b/c", "/a/d"), os.path.commonprefix(["abc", "abd"]), os.sep, os.path.realpath("/no/such/../x"))
here = Path(__file__).resolve()
print(here.name, here.is_file(), str(here.parent) == os.path.dirname(os.path.realpath(__file__)), os.path.isabs(os.getcwd()))
print(sys.path[0] == str(here.parent))
p = PurePath("a/b.txt")
print(p.with_suffix(".md"), p.with_name("c"), p.with_stem("d"), p.relative_to("a"), p.match("*.txt"), f"{p}", p == Path(p))
print(sorted({Path("b"), Path("a/c"), Path("./b")}), Path("b") > Path("a"), isinstance(Path(), PurePath))
show(lambda: join("a", 1), lambda: Path(1), lambda: p.with_suffix("md"), lambda: p.relative_to("z"), lambda: p / 1)
print(ascii(string.printable), string.hexdigits, string.octdigits, string.capwords(" a  bC"), string.capwords("a-b", "-"))
