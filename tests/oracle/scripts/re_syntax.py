"""Compiles patterns and templates that are strung together from pieces of syntax, and so are mostly wrong."""

import random
import re
import sys
import warnings
from random import choice, randrange

random.seed(int(sys.argv[1]))

PIECES = list("((()))[[]]{}||*+?^$.\\\\--,:=!<>#ab012 \n&~") + (
    r"(? (?: (?P<a> (?P<b (?P= (?P=a) (?<= (?<! (?= (?> (?# (?(1) (?(a) (?i) (?x) (?s (?-i (?a: (?L (?u (?m-x: (a) "
    r"{1} {2,1} {1,} {,3} \1 \2 \07 \400 \18 \x4 \x41 \u00e9 \U0011 \N{DIGIT\ ONE} \N \d \b \Z \q [^ [a-z] a-"
).split()
TEMPLATE_PIECES = list("\\\\<>ag0128-n") + r"\g \g<1> \g<n> \g<3> \g<x> \1 \2 \0 \101 \477 \n \q \\".split()


def attempt(source, action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        re.purge()
        try:
            outcome = action()
        except re.error as error:
            outcome = str(error), error.msg, error.pos, error.pattern, error.lineno, error.colno
        except (ValueError, IndexError, OverflowError) as error:
            outcome = repr(error)
    if not any(warning.category is DeprecationWarning for warning in caught):
        return ascii((source, outcome, [str(warning.message) for warning in caught]))


def compiled(source, flags):
    pattern = re.compile(source, flags)
    return pattern, pattern.groups, dict(pattern.groupindex), pattern.findall(source)


for _ in range(int(sys.argv[2]) if sys.argv[2:] else 4000):
    spell, flags = choice([str, str, str.encode]), choice([0, 0, re.X])
    source = spell("".join(choice(PIECES) for _ in range(randrange(1, 7))))
    print(attempt(source, lambda: compiled(source, flags)))
    template = spell("".join(choice(TEMPLATE_PIECES) for _ in range(randrange(4))))
    print(attempt(template, lambda: re.sub(spell("(?P<n>a)(b)?"), template, spell("cab a"))))
