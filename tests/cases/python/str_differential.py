"""Seeded random calls of the text methods. Each line is a digest of one method's results and errors."""
import json
import random
from random import choice, randrange

random.seed(5)
digests = {}


def text(most, pieces="ab é,\n\t\r\x1cAΣ'"):
    return "".join(random.choices(pieces, k=randrange(most)))


def record(method, *args):
    try:
        result = method(*args)
    except Exception as error:
        result = type(error).__name__, str(error)
    digest = int.from_bytes(ascii(result).encode(), "big")
    digests[method.__name__] = (digests.get(method.__name__, 0) * 31 + digest) % (2**61 - 1)


for _ in range(150):
    kind = choice([str, str, str.encode, lambda string: bytearray(string.encode())])
    s = kind(text(10))
    for method in s.find, s.rfind, s.count, s.startswith, s.endswith:
        record(method, kind(text(3)), *[choice([None, randrange(-12, 12)]) for _ in range(randrange(3))])
    for method in s.split, s.rsplit:
        record(method, choice([None, kind(text(3))]), randrange(-1, 3))
    for method in s.strip, s.lstrip, s.rstrip, s.partition, s.rpartition, s.removesuffix:
        record(method, kind(text(3)))
    for method in s.title, s.capitalize, s.swapcase, s.lower, s.istitle, s.isupper, s.splitlines:
        record(method)
    for method in s.center, s.zfill, s.expandtabs:
        record(method, randrange(-1, 12))
    record(s.replace, kind(text(3)), kind(text(3)), randrange(-1, 4))

for _ in range(500):
    template = "%" + text(4, "-+ #05.*") + choice("dsxXofegcr%i") + text(2, "%a")
    record(template.__mod__, tuple(random.choices([3, -17, 2.5, "é", 0, -0.0, True], k=randrange(1, 3))))
    record(text(8, [*"{}{}01:.5>é", "!r", "[0]"]).format, "xy", 3)
    record(json.loads, text(7, [*'[]{}:, 1-e"\\', '"a"', ".5", "u00e9", "null"]))
    data = bytes(random.choices(b"\0A\x80\xa0\xc3\xe2\xed\xf0\x9f\xd8\xdc\xff\xfe", k=randrange(6)))
    record(data.decode, choice(["utf-8", "utf-16", "utf-32-be", "cp1252"]), choice(["strict", "replace"]))

for name, digest in digests.items():
    print(name, digest)
