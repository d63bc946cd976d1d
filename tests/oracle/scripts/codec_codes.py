"""For each codec that is named: every byte, every pair that starts a longer sequence, and every character of the BMP."""

import random
import sys
from random import randrange

random.seed(int(sys.argv[1]))

BYTES = [bytes([byte]) for byte in range(256)]
BLOCKS = ["".join(map(chr, range(start, start + 256))) for start in range(0, 0x10000, 256) if not 0xD800 <= start < 0xE000]
BLOCKS.append("".join(chr(randrange(0x10000, 0x110000)) for _ in range(256)) + "\U00010000\U0010ffff")


def is_cut_short(data, codec):
    try:
        data.decode(codec)
    except UnicodeDecodeError as error:
        return error.reason == "incomplete multibyte sequence"
    return False


def show_row(codec, start):
    row = [(start + last).decode(codec, "backslashreplace") for last in BYTES]
    print(codec, start.hex(), ascii("|".join(row)), "".join(row).encode(codec, "replace").hex())


for codec in sys.argv[2:]:
    try:
        "".encode(codec)
    except LookupError:
        continue
    show_row(codec, b"")
    for lead in BYTES:
        if is_cut_short(lead, codec):
            show_row(codec, lead)
    for block in BLOCKS:
        if block.encode(codec, "ignore"):
            data = block.encode(codec, "replace")
            print(codec, hex(ord(block[0])), data.hex(), data.decode(codec, "replace") == block)

for second in BYTES[0xA0:]:
    show_row("euc_jp", b"\x8f" + second)
for first in BYTES[0x20:0x80]:
    show_row("iso2022_jp", b"\x1b$B" + first)
show_row("iso2022_jp", b"\x1b(J")
for first in b"\x80\x81\x84\x85\x8f\x90\xe3\xe4\xff":
    for start in [b"0\x80", b"0\x81", b"1\xa4", b"1\xa5", b"2\x9a", b"9\xfe", b"9\xff"]:
        show_row("gb18030", bytes([first]) + start)
for start in [b"\xa4", b"\xa4\xa1\xa4\xbf\xa4", b"\xa4\xa3\xa4\xbf\xa4", b"\xa4\xbe\xa4\xd3\xa4", b"\xa4\xa1\xa4\xd4\xa4"]:
    show_row("euc_kr", b"\xa4\xd4" + start)
