"""For CPython alone: writes sources that declare each name that is given, and what running each one gives."""

import random
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

SAMPLE = "éğőþ€‰¤╬жїλאشก①あ中語한똠"
LINES = ["# coding: {}", "# -*- coding: {} -*-", "#!/bin/python\n# vim: set fileencoding={} :", "\n \t# coding: ; coding={}"]
SUFFIXED = [name + suffix for name in ["utf-8", "UTF_8", "latin-1", "iso-8859-1", "ISO_Latin_1"] for suffix in ["-unix", "_dos"]]
REFUSED = ["cp1252-dos", "utf-80", "latin-12", "latin1-unix", "klingon"]


def show(name, literal):
    source = choice(LINES).format(name).encode() + b"\nresult = ascii('" + literal + b"')\n"
    names = {}
    try:
        exec(source, names)
    except SyntaxError:
        names["result"] = "refused"
    print(name, source.hex(), "=>", names["result"])


for name in sys.argv[2:] + SUFFIXED + REFUSED:
    try:
        literal = SAMPLE.encode(name, "ignore")
    except LookupError:
        show(name, "é".encode())
        continue
    # A declaration of UTF-16 that can be read as ASCII is taken to be out of date, where CPython refuses it.
    if len("ab".encode(name)) not in (4, 6):
        show(name, literal)
        show(name, bytes([randrange(0x80, 0x100), randrange(0x80, 0x100)]))
