def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


for s in ["", "  a b\tc  ", "héllo wörld, héllo", "aaa", "a,b,,c,"]:
    print([s.find(t) for t in ("", "l", "llo", ",", "é")], [s.rfind(t) for t in ("", "l", "llo", "a")])
    print([s.count(t) for t in ("", "aa", "l", "é")], s.find("l", 3), s.find("", 99), s.count("", 2, 1), s.rfind("l", -9, -2))
    print(s.split(), s.split(None, 1), s.rsplit(None, 1), s.split(",", maxsplit=2), s.rsplit(sep=",", maxsplit=2), s.rsplit("aa"))
    print(s.partition(","), s.rpartition("llo"), [s.strip(), s.lstrip("hé a"), s.rstrip("o, "), s.strip("")])
    print([s.replace("", "-"), s.replace("", "-", 2), s.replace("l", "L"), s.replace("aa", "é"), s.replace("é", "", 1)])
    print([s.center(20, "é"), s.center(9), s.center(8, "*"), s.ljust(5), s.rjust(5, "."), s.zfill(5), s.expandtabs(4)])
    print(s.startswith(""), s.startswith("", 99), s.startswith(("x", "é"), 1), s.endswith("a", 0, 2), s.endswith(()))
    print([s.removeprefix("hé"), s.removesuffix("a"), s.removesuffix(""), s.join("xyz"), s.join([]), s.join(("é",))])
print("a\nb\r\nc\rd\x0be\u2028f\x85\n\n".splitlines(), "a\r\n\nb".splitlines(True), "é\n".splitlines(keepends=False))
print("-42".zfill(6), "+".zfill(3), "a\x1cb\xa0c".split(), "é\tx\n\ty".expandtabs(), "a\tb".expandtabs(tabsize=0))
print("-".join(str(n) for n in range(3)), "".join({"a": 1, "b": 2}), "".join(reversed("abc")), str.upper("a"))
print("hello".translate(str.maketrans("el", "ip", "o")), "abc".translate({97: "AA", 98: None, 99: 233}))
print(str.maketrans({"a": 1, 5: None}), "".maketrans("a", "b"), "ab\x01".translate(["x", "y"]))
print(str(), str(1.5), str(object=None), str(b"ab"), str(b"\xc3\xa9", "utf-8"), str(b"\xff", errors="replace"), str(-7))
print(ord("é"), ord(b"a"), chr(0x1F600), chr(True) == "\x01", ascii(["é", "\u20ac", "😀"]), "a".__add__("b"), "a".__str__())
show(
    lambda: "a".find(1), lambda: "a".find("a", "b"), lambda: "a".index("b"), lambda: "a".rindex("a", 1),
    lambda: "a".count(None), lambda: "a".startswith(1), lambda: "a".endswith(("b", 1)), lambda: "a".startswith(["a"]),
    lambda: "a".split(""), lambda: "a".split(1), lambda: "a".split(",", "x"), lambda: "a".split(by=1),
    lambda: "a".partition(""), lambda: "a".partition(1), lambda: "a".strip(1), lambda: "a".rstrip(b"a"),
    lambda: "a".replace(1, 2), lambda: "a".replace("a", None), lambda: "a".removeprefix(1), lambda: "a".center(3, "ab"),
    lambda: "a".ljust(3, 1), lambda: "a".rjust("3"), lambda: "a".zfill(1.5), lambda: "".join(5), lambda: "".join(["a", 1]),
    lambda: "".join([b"a"]), lambda: "a".translate({97: 1.5}), lambda: "a".translate({97: -1}), lambda: "a".translate(5),
    lambda: str.maketrans("ab", "c"), lambda: str.maketrans("a"), lambda: str.maketrans({"ab": 1}),
    lambda: str.maketrans(1, "a"), lambda: str.maketrans({1.5: 1}), lambda: str("a", "utf-8"), lambda: str(1, "utf-8"),
    lambda: ord("ab"), lambda: ord(""), lambda: ord(5), lambda: chr(-1), lambda: chr(0x110000), lambda: chr("a"),
    lambda: chr(2**40), lambda: "a".ljust(2**62), lambda: "a".upper(1), lambda: "a".join(), lambda: "a".replace("a"),
    lambda: "a".find(), lambda: "a".strip(1, 2), lambda: "a".startswith(), lambda: "a".zfill(), lambda: b"a".upper(1),
    lambda: "a".replace("a", "b", count=1), lambda: "a".split(",", 1, 2), lambda: ord(), lambda: str(1, 2, 3, 4),
)
