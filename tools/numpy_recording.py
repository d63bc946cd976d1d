"""What `random_streams.py` and `array_files.py` share: they put cases to NumPy, and its answers to the array crate.

A case is a line of words, then ` => `, then the answer. The tests in array/tests/streams_and_files replay such lines.
"""

import argparse
import importlib
import os
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

os.environ["NPY_DISABLE_CPU_FEATURES"] = "X86_V3 X86_V4 AVX512_ICL AVX512_SPR"
# Imported by name, so that checking these tools needs no NumPy.
np = importlib.import_module("numpy")
Value: TypeAlias = Any

ORACLE_VERSION = "2.4.6"
ROOT = Path(__file__).resolve().parent.parent
RECORDED = ROOT / "array" / "tests" / "streams_and_files" / "recorded"
INTEGERS = [f"{sign}int{bits}" for bits in (8, 16, 32, 64) for sign in ("", "u")]
DTYPES = ["bool", *INTEGERS, "float16", "float32", "float64", "complex64", "complex128"]


def spell_shape(shape: Iterable[int]) -> str:
    return "x".join(map(str, shape)) or "()"


def digest(value: Value) -> str:
    """The dtype, the shape and a checksum of the bytes, in which every NaN is the same."""
    array = np.array(value, order="C")
    array = array.astype(array.dtype.newbyteorder("="))
    if array.dtype.kind in "fc":
        parts = array.reshape(-1).view(array.real.dtype)
        parts[np.isnan(parts)] = 0.75
    return f"{array.dtype}:{spell_shape(array.shape)}:{zlib.crc32(array.tobytes()):08x}"


def main(description: str | None, name: str, cases: Callable[[int | None], Iterable[str]]) -> None:
    """`cases` gives the lines to record when it is passed `None`, and otherwise a long set for that seed."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("action", choices=["record", "compare"], help="rewrite the small set, or run long ones")
    parser.add_argument("--seeds", type=int, default=3, help="how many long sets to compare")
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    if np.__version__ != ORACLE_VERSION:
        sys.exit(f"this needs NumPy {ORACLE_VERSION}, not {np.__version__}")
    if arguments.action == "record":
        (RECORDED / f"{name}.txt").write_text("".join(f"{line}\n" for line in cases(None)))
        return
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"{line}\n" for seed in seeds for line in cases(seed)]
        Path(folder, f"{name}.txt").write_text("".join(lines))
        command = ["cargo", "test", "-q", "-p", "hotloop-array", "--test", "streams_and_files", f"{name}_are_numpys"]
        if subprocess.run(command, cwd=ROOT, env={**os.environ, "HOTLOOP_NUMPY_CASES": folder}).returncode:
            sys.exit(1)
        print(f"{len(lines)} cases agree")
        written = list(Path(folder).glob("*.npz"))
        for path in written:
            with np.load(path) as archive:
                # Each array is named by its place and its digest.
                if not archive.files or any(key.split("=")[1] != digest(archive[key]) for key in archive.files):
                    sys.exit(f"NumPy reads other arrays from {path.name}")
        if written:
            print(f"NumPy reads the {len(written)} archives that were written back")
