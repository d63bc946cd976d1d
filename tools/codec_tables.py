#!/usr/bin/env python3
"""Regenerate the tables and the names of codecs, under src/stdlib/text/codec/tables, from what CPython 3.11 does."""

import argparse
import codecs
import encodings
import encodings.aliases
import itertools
import pkgutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "src" / "stdlib" / "text" / "codec" / "tables"
ORACLE_VERSION = (3, 11)
NOTICE = "//! Written by `tools/codec_tables.py`: change that, not this."
# In a run, this stands for a code that means nothing.
UNDEFINED = "\ufffe"
RUN_LENGTH = 48
SHORT_GAP = 3

# The codecs that are algorithms, and their entries in the registry.
ALGORITHMS = {
    "ascii": "Plain(Ascii)",
    "latin_1": "Plain(Latin1)",
    "charmap": "Plain(Latin1)",
    "iso2022_jp": "Plain(Iso2022Jp(Shift::START))",
    "utf_8": "Plain(Utf8)",
    "utf_8_sig": "Marked(Utf8)",
    "utf_16": "Marked(Units { size: 2, is_big_endian: false })",
    "utf_16_le": "Plain(Units { size: 2, is_big_endian: false })",
    "utf_16_be": "Plain(Units { size: 2, is_big_endian: true })",
    "utf_32": "Marked(Units { size: 4, is_big_endian: false })",
    "utf_32_le": "Plain(Units { size: 4, is_big_endian: false })",
    "utf_32_be": "Plain(Units { size: 4, is_big_endian: true })",
}
# For each file, its multi-byte codecs and the codec that each is written as a difference from.
MULTI_BYTE: dict[str, dict[str, str | None]] = {
    "japanese": {"shift_jis": None, "cp932": "shift_jis", "euc_jp": None},
    "korean": {"euc_kr": None, "cp949": "euc_kr"},
    "simplified_chinese": {"gb2312": None, "gbk": "gb2312", "gb18030": "gbk"},
    "traditional_chinese": {"big5": None, "cp950": "big5", "big5hkscs": "big5"},
}
# The sequences that a table cannot hold, by the name of their `Extension`.
EXTENSIONS = {"euc_jp": "ThreeBytes", "gb18030": "FourBytes", "euc_kr": "SpeltSyllables", "big5hkscs": "AccentedPairs"}


@dataclass
class Behaviour:
    """What a codec does. A code is a sequence of up to three bytes, read as a big-endian number."""

    characters: dict[int, str]
    leads: list[int]
    spellings: dict[str, int]


def decoded(codec: str, data: bytes) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None


def is_incomplete(codec: str, data: bytes) -> bool:
    try:
        return codecs.getincrementaldecoder(codec)().decode(data) == ""
    except UnicodeDecodeError:
        return False


@cache
def observe(codec: str) -> Behaviour:
    leads = [byte for byte in range(256) if is_incomplete(codec, bytes([byte]))]
    sequences = [bytes([byte]) for byte in range(256)] + [bytes(pair) for pair in itertools.product(leads, range(256))]
    if EXTENSIONS.get(codec) == "ThreeBytes":
        sequences += [bytes(triple) for triple in itertools.product([0x8F], range(256), range(256))]
    characters = {int.from_bytes(data): text for data in sequences if len(text := decoded(codec, data) or "") == 1}
    lowest = {character: code for code, character in sorted(characters.items(), reverse=True)}
    spellings = {}
    for character in sorted({*map(chr, range(0x10000)), *lowest}):
        data = character.encode(codec, "ignore")
        assert data or character not in lowest, f"{codec} decodes {character!a} but cannot encode it"
        if 1 <= len(data) <= 3 and int.from_bytes(data) != lowest.get(character):
            spellings[character] = int.from_bytes(data)
    return Behaviour(characters, leads, spellings)


def consecutive(numbers: Iterable[int], gap: int = 0) -> Iterator[range]:
    """Groups ascending numbers, bridging gaps of up to `gap`."""
    group = range(0)
    for number in numbers:
        if group and number > group.stop + gap:
            yield group
            group = range(0)
        group = range(group.start if group else number, number + 1)
    if group:
        yield group


def escaped(text: str) -> str:
    """For a Rust literal. Only what is safe to show in a line of code stays as it is."""

    def is_plain(character: str) -> bool:
        is_right_to_left = "\u0590" <= character < "\u0900" or "\ufb1d" <= character < "\uff00"
        return character.isprintable() and character not in "\"'\\" and not is_right_to_left

    return "".join(character if is_plain(character) else f"\\u{{{ord(character):X}}}" for character in text)


def table(codec: str, base: str | None) -> str:
    own = observe(codec)
    ascii_characters = {code: chr(code) for code in range(128)}
    inherited = observe(base).characters if base else ascii_characters
    changed = sorted(code for code in own.characters | inherited if own.characters.get(code) != inherited.get(code))
    ascii_text = "".join(ascii_characters.values())
    keeps_ascii = decoded(codec, ascii_text.encode()) == ascii_text
    keeps_ascii = keeps_ascii and ascii_text.encode(codec, "ignore") == ascii_text.encode()
    fields = [f"base: Some(&{base.upper()}),"] if base else []
    fields += [] if keeps_ascii else ["keeps_ascii: false,"]
    if own.leads:
        spans = ", ".join(f"0x{span[0]:X}..=0x{span[-1]:X}" for span in consecutive(own.leads))
        fields.append(f"leads: &[{spans}],")
    if codec in EXTENSIONS:
        fields.append(f"extension: Some(Extension::{EXTENSIONS[codec]}),")
    fields.append("runs: &[")
    for span in consecutive(changed, SHORT_GAP):
        for start in span[::RUN_LENGTH]:
            codes = range(start, min(start + RUN_LENGTH, span.stop))
            text = "".join(own.characters.get(code, UNDEFINED) for code in codes)
            fields.append(f'    (0x{start:02X}, "{escaped(text)}"),')
    fields.append("],")
    if own.spellings:
        pairs = [f"('{escaped(character)}', 0x{code:02X})," for character, code in own.spellings.items()]
        fields += ["spellings: &[", *("    " + " ".join(pairs[at : at + 6]) for at in range(0, len(pairs), 6)), "],"]
    body = "".join(f"    {field}\n" for field in [*fields, "..Layout::ASCII"])
    return f'pub static {codec.upper()}: Table = Table::new("{codec}", Layout {{\n{body}}});\n'


def four_byte_spans() -> str:
    """GB 18030 numbers its four-byte sequences, and long stretches of them are consecutive characters."""
    digits, leads = range(0x30, 0x3A), range(0x81, 0xFF)
    sequences = enumerate(itertools.product(leads, digits, leads, digits))
    found = [(number, ord(text)) for number, data in sequences if (text := decoded("gb18030", bytes(data)))]
    lines = []
    for _, group in itertools.groupby(enumerate(found), lambda item: (item[1][0] - item[0], item[1][1] - item[0])):
        span = [pair for _, pair in group]
        lines.append(f"({span[0][0]}, 0x{span[0][1]:X}, {len(span)}),")
    rows = "".join("    " + " ".join(lines[at : at + 5]) + "\n" for at in range(0, len(lines), 5))
    comment = "/// The number of a sequence, its code point, and for how many both go up in step. Both ascend."
    assert [point for _, point in found] == sorted(point for _, point in found)
    return f"{comment}\npub static FOUR_BYTE_SPANS: &[(u32, u32, u32)] = &[\n{rows}];\n"


def all_codecs() -> list[str]:
    """Those of a Unix system."""
    names = sorted(module.name for module in pkgutil.iter_modules(encodings.__path__))
    return [name for name in names if name not in ("aliases", "mbcs", "oem")]


def is_text(codec: str) -> bool:
    return bool(getattr(codecs.lookup(codec), "_is_text_encoding", True))


def is_single_byte(codec: str) -> bool:
    """Whether it has a table of its own. An alias can hide a codec of the same name."""
    is_own = codec not in ALGORITHMS and codec not in encodings.aliases.aliases and is_text(codec)
    return is_own and hasattr(sys.modules[f"encodings.{codec}"], "decoding_table")


def names() -> str:
    entries = {codec: "Unsupported" if is_text(codec) else "NotText" for codec in all_codecs()} | ALGORITHMS
    for codec in filter(is_single_byte, all_codecs()):
        entries[codec] = f"Plain(SingleByte(&single_byte::{codec.upper()}))"
    for file, members in MULTI_BYTE.items():
        entries |= {codec: f"Plain(MultiByte(&{file}::{codec.upper()}))" for codec in members}
    aliases = {alias: codec for alias, codec in encodings.aliases.aliases.items() if alias == alias.lower()}
    aliases = {alias: codec for alias, codec in aliases.items() if codec in entries}
    entries = {codec: entry for codec, entry in entries.items() if aliases.get(codec, codec) == codec}
    codec_rows = "".join(f'    ("{codec}", {entry}),\n' for codec, entry in sorted(entries.items()))
    alias_rows = "".join(f'    ("{alias}", "{codec}"),\n' for alias, codec in sorted(aliases.items()))
    return (
        "use super::super::Encoding::*;\nuse super::super::iso2022::Shift;\n"
        "use super::super::registry::Entry::{self, *};\n"
        f"use super::{{{', '.join(sorted([*MULTI_BYTE, 'single_byte']))}}};\n\n"
        f"/// Sorted.\npub static CODECS: &[(&str, Entry)] = &[\n{codec_rows}];\n\n"
        f"/// Sorted.\npub static ALIASES: &[(&str, &str)] = &[\n{alias_rows}];\n"
    )


def files() -> Iterator[tuple[str, str]]:
    yield "names", names()
    single_byte: dict[str, str | None] = dict.fromkeys(filter(is_single_byte, all_codecs()))
    for file, members in (MULTI_BYTE | {"single_byte": single_byte}).items():
        imports = "Extension, Layout, Table" if members.keys() & EXTENSIONS else "Layout, Table"
        parts = [f"use super::super::table::{{{imports}}};\n", *itertools.starmap(table, members.items())]
        yield file, "\n".join(parts + ([four_byte_spans()] if "gb18030" in members else []))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    options = parser.parse_args()
    if sys.implementation.name != "cpython" or sys.version_info[:2] != ORACLE_VERSION:
        sys.exit("run this with CPython {}.{}".format(*ORACLE_VERSION))
    is_stale = False
    for name, body in files():
        path, wanted = FOLDER / f"{name}.rs", f"{NOTICE}\n\n{body}".encode()
        if path.exists() and path.read_bytes() == wanted:
            continue
        print(f"{'out of date' if options.check else 'updated'}: {path.name}")
        if options.check:
            is_stale = True
        else:
            path.write_bytes(wanted)
    return int(is_stale)


if __name__ == "__main__":
    sys.exit(main())
