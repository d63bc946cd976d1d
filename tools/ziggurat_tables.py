#!/usr/bin/env python3
"""Regenerate array/src/random/ziggurat/tables.rs. Run it with NumPy 2.4.6, on 64-bit Linux.

The layers of a ziggurat follow from its density, but their last bits depend on how the recurrence was rounded, and
seeded streams show those bits. So the numbers are read from the library that NumPy installs, and checked against the
recurrence.
"""

import argparse
import math
import struct
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "array" / "src" / "random" / "ziggurat" / "tables.rs"
ORACLE_VERSION = "2.4.6"
LAYERS = 256
LINE_WIDTH = 120
SYMBOL_TABLE = 2
NOTICE = """\
//! Written by `tools/ziggurat_tables.py`: change that, not this. The numbers are those of NumPy (BSD-3-Clause).

use super::Layers;
"""


@dataclass(frozen=True)
class Shape:
    """A falling density, with the start of its tail and the area beyond that."""

    name: str
    letter: str
    density: Callable[[float], float]
    tail_start: float
    tail_area: Callable[[float], float]
    # How many random bits place a point within a layer, for each width of float.
    bits: dict[int, int]


SHAPES = [
    Shape(
        "NORMAL",
        "i",
        lambda x: math.exp(-x * x / 2),
        3.654152885361009,
        lambda x: math.sqrt(math.pi / 2) * math.erfc(x / math.sqrt(2)),
        {64: 52, 32: 23},
    ),
    Shape("EXPONENTIAL", "e", lambda x: math.exp(-x), 7.69711747013105, lambda x: math.exp(-x), {64: 53, 32: 23}),
]


def members(archive: bytes) -> Iterator[bytes]:
    position = len(b"!<arch>\n")
    while position < len(archive):
        size = int(archive[position + 48 : position + 58])
        yield archive[position + 60 : position + 60 + size]
        position += 60 + size + size % 2


def symbols(elf: bytes) -> Iterator[tuple[str, bytes]]:
    (start,) = struct.unpack_from("<Q", elf, 40)
    (count,) = struct.unpack_from("<H", elf, 60)
    sections = [struct.unpack_from("<4xI16xQQI", elf, start + 64 * index) for index in range(count)]
    for kind, offset, size, link in sections:
        if kind == SYMBOL_TABLE:
            names = elf[sections[link][1] :]
            for name, section, value, length in struct.iter_unpack("<I2xHQQ", elf[offset : offset + size]):
                if section < count:
                    place = sections[section][1] + value
                    yield names[name : names.index(0, name)].decode(), elf[place : place + length]


def verify(shape: Shape, width: int, limits: list[int], steps: list[float], heights: list[float]) -> None:
    """Every layer must have the same area, and its corner on the curve."""
    scale = 2.0 ** shape.bits[width]
    edges = [step * scale for step in steps]
    tail = shape.tail_start
    area = tail * shape.density(tail) + shape.tail_area(tail)
    pairs = [(edges[-1], tail), (edges[0] * shape.density(tail), area), (limits[0] / scale, tail / edges[0])]
    for layer in range(1, LAYERS):
        pairs.append((heights[layer], shape.density(edges[layer])))
        pairs.append((edges[layer] * (heights[layer - 1] - heights[layer]), area))
        pairs.append((limits[layer] / scale, edges[layer - 1] / edges[layer] if layer > 1 else 0))
    for found, expected in pairs:
        if not math.isclose(found, expected, rel_tol=1e-9 if width == 64 else 1e-4):
            sys.exit(f"{shape.name}_{width} has {found} where the recurrence gives {expected}")


def spell_single(value: float) -> str:
    packed = struct.pack("<f", value)
    spellings = (repr(float(f"{value:.{digits}e}")) for digits in range(9))
    return next(text for text in spellings if struct.pack("<f", float(text)) == packed)


def field(name: str, items: list[str]) -> str:
    lines = [f"    {name}: [", " " * 7]
    for item in items:
        if len(lines[-1]) + len(item) + 2 > LINE_WIDTH:
            lines.append(" " * 7)
        lines[-1] += f" {item},"
    return "\n".join([*lines, "    ],\n"])


def source() -> str:
    numpy = metadata.distribution("numpy")
    if numpy.version != ORACLE_VERSION:
        sys.exit(f"this needs NumPy {ORACLE_VERSION}, not {numpy.version}")
    library = Path(str(numpy.locate_file("numpy/random/lib/libnpyrandom.a"))).read_bytes()
    data = dict(symbol for member in members(library) if member.startswith(b"\x7fELF") for symbol in symbols(member))
    text = NOTICE
    for shape in SHAPES:
        for width, suffix, codes in [(64, "double", "Qdd"), (32, "float", "Iff")]:
            limits, steps, heights = (
                list(struct.unpack(f"<{LAYERS}{code}", data[f"{table}{shape.letter}_{suffix}"]))
                for table, code in zip("kwf", codes, strict=True)
            )
            verify(shape, width, limits, steps, heights)
            spell = repr if width == 64 else spell_single
            text += f"\n#[rustfmt::skip]\npub static {shape.name}_{width}: Layers<u{width}, f{width}> = Layers {{\n"
            text += field("inner_limits", [hex(limit) for limit in limits])
            text += field("steps", [spell(step) for step in steps])
            text += field("heights", [spell(height) for height in heights])
            text += "};\n"
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if the file is out of date, and write nothing")
    if not parser.parse_args().check:
        TARGET.write_text(source())
    elif TARGET.read_text() != source():
        sys.exit(f"{TARGET} is out of date")


if __name__ == "__main__":
    main()
