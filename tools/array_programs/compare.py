#!/usr/bin/env python3
"""Run seeded array programs in each JIT mode, and on NumPy, and report every difference.

The modes must print the same text. NumPy, which the Python given as --oracle must have, is matched to the contract.
"""

import argparse
import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import calls
import contract
import loops

PRELUDE = Path(__file__).with_name("prelude.txt").read_text()
BATCH = 250
# `--jit` and `HOTLOOP_STRESS`. The first is the reference for the others.
MODES = [("off", ""), ("auto", "early"), ("eager", "")]
ORACLE_ENVIRONMENT = {"NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR", "OPENBLAS_NUM_THREADS": "1"}
SECONDS_FOR_A_BATCH = 300


def program(seed: int) -> list[str]:
    rng = random.Random(seed)
    return loops.program(rng) if seed % 4 == 0 else calls.program(rng)


def script(seeds: range) -> str:
    functions = ["\n    ".join([f"def program_{seed}():", *program(seed)]) for seed in seeds]
    listed = "".join(f"({seed}, program_{seed}), " for seed in seeds)
    return "\n\n".join([PRELUDE, *functions, f"run([{listed}])\n"])


def outputs(command: list[str], environment: dict[str, str], count: int) -> list[list[str]]:
    """The lines of each program. One that ends the process gets a last line that says so, and the rest still run."""
    found: list[list[str]] = []
    while len(found) < count:
        full = [*command, str(len(found))]
        done = subprocess.run(
            full, env=os.environ | environment, capture_output=True, text=True, timeout=SECONDS_FOR_A_BATCH
        )
        parts = [part.splitlines()[1:] for part in f"\n{done.stdout}".split("\n# ")[1:]] or [[]]
        if done.returncode != 0:
            parts[-1].append(f"! status {done.returncode}: {' '.join(done.stderr.splitlines()[:2])}")
        found += parts
    return found


def differences(seeds: range, hotloop: str, oracle: str | None) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "programs.py")
        path.write_text(script(seeds))
        runs = {
            mode: outputs([hotloop, "--jit", mode, str(path)], {"HOTLOOP_STRESS": stress}, len(seeds))
            for mode, stress in MODES
        }
        if oracle:
            runs["numpy"] = outputs([oracle, "-u", str(path)], ORACLE_ENVIRONMENT, len(seeds))
    for place, (seed, reference) in enumerate(zip(seeds, runs.pop("off"), strict=True)):
        if reference[-1].startswith("!"):
            yield f"{seed} off {reference[-1]}"
            continue
        for name, run in runs.items():
            agree = contract.matches if name == "numpy" else str.__eq__
            pairs = itertools.zip_longest(reference, run[place], fillvalue="(nothing)")
            if pair := next((pair for pair in pairs if not agree(*pair)), None):
                start = max(0, len(list(itertools.takewhile(bool, map(str.__eq__, *pair)))) - 60)
                yield f"{seed} {name}\n  off: {pair[0][start:][:160]}\n  {name}: {pair[1][start:][:160]}"
                break


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hotloop", nargs="?", default="target/release/hotloop")
    parser.add_argument("--oracle", metavar="PYTHON", help="compare with NumPy too")
    parser.add_argument("--seed", type=int, default=0, help="of the first program")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--print", action="store_true", help="print the program of --seed; run it with the argument 0")
    arguments = parser.parse_args()
    if arguments.print:
        print(script(range(arguments.seed, arguments.seed + 1)))
        return
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    count = 0
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for reports in pool.map(lambda batch: list(differences(batch, arguments.hotloop, arguments.oracle)), batches):
            count += len(reports)
            print(*reports, sep="\n", end="\n" if reports else "", flush=True)
    print(f"{count} of {len(seeds)} programs differ")
    sys.exit(count > 0)


if __name__ == "__main__":
    main()
