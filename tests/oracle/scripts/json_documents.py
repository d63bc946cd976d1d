"""Decodes generated documents, most of them slightly damaged."""

import json
import random
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

SCALARS = ["null", "true", "false", "NaN", "Infinity", "-Infinity", "0", "-0", "-0.0", "17", "1.5", "1e3", "2E-2", "1e999"]
SCALARS += ["123456789012345678901234567890", "0.1e+01", "-9223372036854775808"]
PIECES = ["a", "key", " ", "é", "€", "😀", "\x7f", "\\n", "\\/", "\\\\", '\\"', "\\b", "\\u00e9", "\\u0000", "\\u20AC"]
DAMAGE = list('[]{}",:\\-+.eE0 \t\n\x01\x0cux\ufeff٣') + ["", "", "nul", "\\u12", "//"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
OPTIONS = [{}] * 6 + [
    {"strict": False},
    {"object_pairs_hook": tuple},
    {"object_hook": len},
    {"object_hook": len, "object_pairs_hook": list},
    {"parse_float": str, "parse_int": float, "parse_constant": str.lower},
]


def space():
    return choice(["", "", "", " ", "\n", "\r\n\t"])


def string():
    return '"' + "".join(choice(PIECES) for _ in range(randrange(4))) + '"'


def document(depth):
    kind = randrange(4 if depth else 2)
    if kind == 0:
        text = choice(SCALARS)
    elif kind == 1:
        text = string()
    elif kind == 2:
        text = "[" + ",".join(document(depth - 1) for _ in range(randrange(4))) + space() + "]"
    else:
        members = [space() + string() + space() + ":" + document(depth - 1) for _ in range(randrange(4))]
        text = "{" + ",".join(members) + space() + "}"
    return space() + text + space()


def damaged(text):
    for _ in range(randrange(3)):
        at = randrange(len(text) + 1)
        text = text[:at] + choice(DAMAGE) + text[at + choice([0, 0, 1, 1, 1000]) :]
    return text


def outcome(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except json.JSONDecodeError as error:
        return str(error), error.msg, error.pos, error.lineno, error.colno
    except ValueError as error:
        return type(error).__name__, str(error)


for _ in range(3000):
    text, options = damaged(document(3)), choice(OPTIONS)
    print(ascii((text, list(options), outcome(json.loads, text, **options))))
    start = randrange(len(text) + 2)
    print(start, ascii(outcome(json.JSONDecoder(**options).raw_decode, text, start)))

for _ in range(1000):
    data = choice([damaged(document(1)), "1", ""]).replace("😀", "").encode(choice(ENCODINGS))
    data = choice([data, data, data, bytearray(data), data[:-1], data + b"\xff"])
    print(data, json.detect_encoding(data), ascii(outcome(json.loads, data)))
