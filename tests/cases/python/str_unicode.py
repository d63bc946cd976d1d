TESTS = "isalpha isalnum isdecimal isdigit isnumeric isspace islower isupper istitle isidentifier isprintable isascii".split()
CASES = "lower upper title capitalize swapcase casefold".split()

for s in ["", "hello World", "they're bill's", "A1 B2", "123", "²", "½", "三", "٣", "ß", "ǆ ǅ", "ΟΔΟΣ Σ ΑΣ.Α", "İı", "ﬁn",
          "ᾳ ᾷ", "ŉ", "_é1", "1a", " \t\x1c\xa0", "ẞ", "ⓐⒶ", "ªb"]:
    print("".join("+" if getattr(s, test)() else "-" for test in TESTS), ascii([getattr(s, case)() for case in CASES]))

# A digest of the blocks that have letters with case.
for start, stop in [(0, 0x590), (0x10A0, 0x1100), (0x13A0, 0x1400), (0x1C80, 0x2190), (0xA720, 0xA800), (0xFB00, 0xFB20)]:
    text = " ".join(map(chr, range(start, stop)))
    digests = [int.from_bytes(getattr(text, case)().encode(), "big") % 1000003 for case in CASES]
    print(digests, [sum(map(getattr(str, test), text[::2])) for test in TESTS])
