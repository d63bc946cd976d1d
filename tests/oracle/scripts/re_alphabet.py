"""Lists the members of each class, and the letters that each letter matches when case is ignored."""

import re

everything = "".join(map(chr, [*range(0xD800), *range(0xE000, 0x20100)]))
for source in [r"\w+", r"\d+", r"\s+", r"(?a)[\w\s]+", r"(?i)[\u0100-\u2000]+", r"(?i)[^a-z]+"]:
    print(source, [found.span() for found in re.finditer(source, everything)])

cased = "".join(letter for letter in everything if letter.lower() != letter or letter.upper() != letter)
for letter in cased:
    print(ascii(letter), ascii(re.findall(letter, cased, re.I)))
