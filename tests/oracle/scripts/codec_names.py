"""Finds a codec by each name that is given, and by other spellings of it, of which some mean nothing."""

import random
import sys
from random import choice

random.seed(int(sys.argv[1]))

SAMPLE = "a[éğőþ€‰¤╬жїλאشกあ①中語한똠"


def show(name):
    try:
        print(ascii(name), SAMPLE.encode(name, "replace").hex(), ascii(b"a[\x8e\xa4\xd0\xe9".decode(name, "replace")))
    except (LookupError, ValueError) as error:
        print(ascii(name), type(error).__name__, ascii(str(error)))


for name in sys.argv[2:]:
    show(name)
    show(name.upper().replace("_", "-"))
    show(name.replace("_", ""))
    show(name.replace("_", "."))
    show(choice(["", " ", "-", "."]) + name.replace("_", choice([" ", "--", ":", "é"])) + choice(["", "_", "\n", "-unix"]))
for name in ["", "-", "utf\0", "aliases", "mbcs", "ansi", "oem", "cp-1252", "cp1", "latin-11", "x-mac-roman", "windows-874"]:
    show(name)
