"""Runs generated patterns over generated texts, in every way that the module offers."""

import random
import re
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

LETTERS = "aaaabbbcAB1 _\n-éÉ€𝒳ſ"
SINGLES = list("aaabbcA1 é€𝒳s..") + r"\n \d \w \W \s \S [ab] [^a] [^\n] [a-c] [^\W1] [é-€] [\s\d] [B-a]".split()
ANCHORS = r"^ $ \A \Z \b \B".split()
COUNTS = "* * + + ? ? {2} {0} {1,2} {,2} {2,} {0,3}".split()


class Generator:
    def __init__(self):
        self.count, self.closed = 0, []

    def choice(self, depth, captures):
        return "|".join(self.sequence(depth, captures) for _ in range(choice([1, 1, 1, 2, 3])))

    def sequence(self, depth, captures):
        return "".join(self.item(depth, captures) for _ in range(choice([0, 1, 1, 2, 2, 3, 4])))

    def item(self, depth, captures):
        if randrange(10) == 0:
            return choice(ANCHORS)
        if randrange(5) < 3:
            return self.atom(depth, captures)
        # CPython loses track of the groups inside a possessive repeat.
        greed = choice(["", "", "", "?", "?", "+"])
        return self.atom(depth, captures and greed != "+") + choice(COUNTS) + greed

    def atom(self, depth, captures):
        kind = randrange(22) if depth else 99
        if kind < 4 and captures:
            self.count += 1
            number = self.count
            body = self.choice(depth - 1, captures)
            self.closed.append(number)
            return f"({body})" if kind else f"(?P<g{number}>{body})"
        if kind < 7:
            return f"({choice(['?:', '?:', '?:', '?>', '?=', '?i:', '?-i:', '?s:', '?m:'])}{self.choice(depth - 1, captures)})"
        if kind == 7:
            return f"(?!{self.choice(depth - 1, False)})"
        if kind == 8:
            return f"(?<{choice('=!')}{''.join(choice(SINGLES + ANCHORS) for _ in range(randrange(3)))})"
        if kind == 9 and self.closed:
            return f"(?:\\{choice(self.closed)})"
        if kind == 10 and self.closed:
            return f"(?({choice(self.closed)}){self.sequence(depth - 1, captures)}|{self.sequence(depth - 1, captures)})"
        return choice(SINGLES)


def described(found):
    return found and (found.regs, found.group(), found.groups(), found.lastindex, found.lastgroup)


for _ in range(int(sys.argv[2]) if sys.argv[2:] else 1500):
    source, flags = Generator().choice(choice([1, 2, 2]), True), choice([0, 0, 0, re.I, re.M, re.S, re.A, re.I | re.A])
    spell = choice([str, str, str, str.encode])
    pattern = re.compile(spell(source), flags)
    # Repeated groups inside one another take exponential time.
    longest = 8 if sum(source.count(")" + sign) for sign in "*+{") < 2 else 3
    for _ in range(3):
        letters = choice([LETTERS, LETTERS[:14], "ab"])
        text = spell("".join(choice(letters) for _ in range(randrange(longest + 1))))
        start, end = sorted([randrange(-1, longest), randrange(-1, longest + 2)])
        print(
            ascii((pattern.pattern, pattern.flags, text, start, end)),
            [described(find(text)) for find in (pattern.match, pattern.fullmatch, pattern.search)],
            [described(found) for found in pattern.finditer(text, start, end)],
            pattern.findall(text),
            pattern.split(text, randrange(3)),
            pattern.subn(spell(r"<\g<0>é\1>" if pattern.groups else "-"), text, randrange(3)),
            pattern.sub(lambda found: spell(str(found.span())), text),
        )
