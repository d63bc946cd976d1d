import configparser
import getopt
import sys
import tomllib
from decimal import Decimal

print(tomllib.loads('''
title = "tab\\t\\u00e9" # a comment
'a b'.c = [1_000, -0.5e3, 0xff, 0b11, inf, true, [], { x.y = 1, z = 'C:\\dir' },
]
long = """
one \\
   two"""""
when = [1979-05-27 07:32:00.5-07:00, 1979-05-27, 07:32:00]
[x.y]
[x]
[[fruit]]
name.first = "apple"
[fruit.name.more]
[[fruit]]
'''), tomllib.loads("a = 0.10", parse_float=Decimal))
for text in [
    "a = 1\na = 2", "[a]\n[a]", "a.b = 1\n[a]", "[a.b]\n[a]\nb.c = 1", "a = {}\na.b = 1", "a = []\n[[a]]", "[a]\n[[a]]", "a = 01",
    "a = 1__0", "a = 1.", "a = [1 2]", "a = {b = 1,}", "a = {b = 1, b = 2}", 'a = "x\ny"', 'a = "\\q"', 'a = "\\ud800"', "a = 'x",
    "a", "= 1", "a =", "[a", "a = 2023-02-30",
]:
    try:
        print("accepted", tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        print(error)

config = configparser.ConfigParser({"root": "/srv"}, inline_comment_prefixes=";", converters={"words": str.split})
config.read_string("""
[run]
Steps = 10 ; inline
# a comment
out: %(root)s/100%%
names = a
    b

    c
loop = %(loop)s
lost = %(nothing)s
fast = yes
""")
config["more"] = {"rate": 0.5}
run = config["run"]
print(run.getint("steps"), run["OUT"], run.getwords("names"), run.getboolean("fast"), run.get("x", 3), list(run), list(config))
print(config.getfloat("more", "rate"), config.items("more"), config.getint("no", "x", fallback=1), dict(config["more"]))
config.write(sys.stdout)
wide = configparser.ConfigParser(interpolation=configparser.ExtendedInterpolation(), allow_no_value=True)
wide.read_string("[a]\nx = 1\ny = ${x}$$\nflag\n[b]\nz = ${a:y}!")
print(wide["b"]["z"], wide["a"]["flag"], wide.read("no such file"))
for bad in [
    lambda: run["loop"], lambda: run["lost"], lambda: run["x"], lambda: config.get("run", "x"), lambda: config.options("x"),
    lambda: config.set("run", "x", "5%"), lambda: config.set("run", "x", 5), lambda: run.getboolean("steps"),
    *[lambda text=text: config.read_string(text) for text in ("x = 1", "[a]\n[a]", "[a]\nx=1\nX=2", "[a]\nwhat\n")],
    *[lambda word=word: getopt.getopt([word], "a:", ["all", "also="]) for word in ("-x", "-a", "--al", "--all=1", "--als")],
]:
    try:
        bad()
    except (configparser.Error, getopt.GetoptError, KeyError, TypeError, ValueError) as error:
        print(type(error).__name__, error)
words = "-vn5 --out x file --verb -- -n".split()
print(getopt.getopt(words, "vn:", ["out=", "verbose"]), getopt.gnu_getopt(words, "vn:", ["out=", "verbose"]))
