"""Encodes generated values with generated options: whole, in chunks, and to a file."""

import json
import random
import sys
from collections import OrderedDict, namedtuple
from random import choice, randrange

random.seed(int(sys.argv[1]))

Pair = namedtuple("Pair", "left right")
SCALARS = [None, True, False, 0, -7, 10**30, 1.5, -0.0, 1e16, 5e-324, float("nan"), float("inf"), -float("inf")]
STRINGS = ["", "a", "b", "key", "é€", "😀", '"\\/', "\b\f\n\r\t", "\0\x1f\x7f\x80", "\u2028"]
events = []


class Box:
    def __init__(self, content):
        self.content = content

    def __repr__(self):
        return "Box"


def unbox(box):
    events.append("default")
    return box.content


class File:
    def write(self, text):
        events.append(text)


class Shouting(json.JSONEncoder):
    def iterencode(self, o, **options):
        return (chunk.upper() for chunk in super().iterencode(o, **options))


class Curious(json.JSONEncoder):
    key_separator = " = "

    def __init__(self, **options):
        events.append(sorted(options))
        super().__init__(**options)

    def encode(self, o):
        return "<" + super().encode(o) + ">"


OPTIONS = {
    "skipkeys": [True],
    "ensure_ascii": [False],
    "allow_nan": [False],
    "sort_keys": [True],
    "indent": [0, 2, -1, True, "\t", "", None],
    "separators": [(",", ":"), ("", ""), [" ; ", " -> "], None],
    "default": [unbox, unbox, unbox, repr, None],
    "cls": [Shouting, Curious, None],
}


def value(depth, ancestors):
    kind = randrange(9 if depth else 2)
    if kind < 2:
        return choice(ancestors if ancestors and randrange(40) == 0 else [SCALARS, STRINGS][kind])
    if kind < 4:
        made = []
        made.extend([value(depth - 1, ancestors + [made]) for _ in range(randrange(4))])
    elif kind < 7:
        made, keys = choice([dict, dict, OrderedDict])(), choice([STRINGS, STRINGS, SCALARS[1:10], SCALARS + STRINGS + [(), b""]])
        for _ in range(randrange(4)):
            made[choice(keys)] = value(depth - 1, ancestors + [made])
    elif kind == 7:
        made = choice([(), (value(depth - 1, ancestors),), Pair(1, value(depth - 1, ancestors))])
    else:
        made = Box(None)
        made.content = value(depth - 1, ancestors + [made])
    return made


def show(action):
    events.clear()
    try:
        events.append(action())
    except (TypeError, ValueError) as error:
        events.append((type(error).__name__, str(error)))
    print(ascii(events))


for _ in range(2000):
    data, options = value(3, []), {name: choice(choices) for name, choices in OPTIONS.items() if randrange(3) == 0}
    print(ascii([(name, getattr(option, "__name__", option)) for name, option in options.items()]))
    show(lambda: json.dumps(data, **options))
    show(lambda: json.dump(data, File(), **options))
