import pprint
import string
import textwrap
from collections import ChainMap, Counter, OrderedDict, UserList, defaultdict, deque, namedtuple
from dataclasses import dataclass
from types import SimpleNamespace

text = "Look, goof-ball -- use the -b option!\tIt's well-known--mostly. Supercalifragilistic x-y-z-w\nends."
print(textwrap.wrap(text, 12), textwrap.wrap(text, 12, break_long_words=False, break_on_hyphens=False))
print(textwrap.fill(text, 30, initial_indent="* ", subsequent_indent="  ", fix_sentence_endings=True, max_lines=3))
print(textwrap.wrap(text, 25, drop_whitespace=False, replace_whitespace=False), textwrap.shorten(text, 22))
print(repr(textwrap.dedent("    a\n  \n      b\n    \tc")), repr(textwrap.indent("a\n\nb", "> ")))


@dataclass
class Job:
    name: str
    sizes: list


@dataclass
class Terse(Job):
    def __repr__(self):
        return "a terse job with a repr of its own"


words = "alpha beta gamma delta".split()
pprint.pprint({"z": words, "a": {2: (words,), 1: None, "k": set(words)}, "text": text}, width=40)
pprint.pprint([list(range(25)), [[[1]]], 10**7], width=30, indent=2, compact=True, depth=3, underscore_numbers=True)
for value in [
    OrderedDict(b=words, a=1), Counter(words + words[2:]), defaultdict(list, b=words), deque(words, 9), frozenset(words),
    ChainMap({1: words}, {}), UserList(words), SimpleNamespace(x=words, y=1), Job("j", words), Terse("j", words),
    namedtuple("P", "x")(words), text[:45], bytes(range(60, 99)), bytearray(9),
]:
    pprint.pp(value, width=30)
words.append(words)
print(pprint.isrecursive(words), pprint.isreadable(words), pprint.isreadable({1: (2,)}), pprint.saferepr({2: 1, 1: ()}))

template = string.Template("$who owes ${what}s $$5\n$ 1")
print(template.safe_substitute({"who": "a"}, who="b"), template.is_valid(), template.get_identifiers())
formatter = string.Formatter()
print(formatter.format("{0[1]!r:>{w}} {{{x.imag}}}", "ab", w=5, x=2j), list(formatter.parse("a{{{b[}]!s:{c}}d{}")))
for bad in [template.substitute, lambda: template.substitute(who=1, what=2)] + [
    lambda layout=layout: formatter.format(layout, 1) for layout in ("{", "}", "{0", "{0}{}", "{!x}", "{0.}", "{:{")
]:
    try:
        bad()
    except (KeyError, ValueError) as error:
        print(repr(error))
