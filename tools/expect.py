#!/usr/bin/env python3
"""Regenerate the expected output of the Python cases with CPython 3.11.

A case is a script under tests/cases/python with an .out or .err file beside it; naming a script makes it one. A script
that fails gets an .err file with the line of its innermost frame. A case with only an .err file, or with "unsupported"
in its name, tests an error of hotloop's own and is left alone unless it is named.
"""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases" / "python"
ORACLE_VERSION = (3, 11)


def follows_cpython(script: Path) -> bool:
    return script.with_suffix(".out").exists() and "unsupported" not in script.stem


def expectations(script: Path) -> dict[Path, bytes | None]:
    """What each file beside the script should hold, or None if it should not exist."""
    stdin = script.with_suffix(".in")
    result = subprocess.run(
        [sys.executable, "-B", "-X", "utf8", script.name],
        cwd=script.parent,
        env=os.environ | {"PYTHONHASHSEED": "0"},
        input=stdin.read_bytes() if stdin.exists() else b"",
        capture_output=True,
        check=False,
    )
    lines = re.findall(rb'File "(?:.*[/\\])?%b", line (\d+)' % re.escape(script.name.encode()), result.stderr)
    if result.returncode != 0 and not (result.returncode == 1 and lines):
        sys.exit(f"{result.stderr.decode(errors='replace')}{script} ended with status {result.returncode}")
    failure = b"line %b\n" % lines[-1] if result.returncode else None
    return {script.with_suffix(".out"): result.stdout, script.with_suffix(".err"): failure}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scripts", nargs="*", type=Path, help="the cases to regenerate (default: all)")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    options = parser.parse_args()
    if sys.implementation.name != "cpython" or sys.version_info[:2] != ORACLE_VERSION:
        sys.exit("run this with CPython {}.{}".format(*ORACLE_VERSION))
    scripts: list[Path] = options.scripts or sorted(filter(follows_cpython, CASES.rglob("*.py")))
    is_stale = False
    for script in scripts:
        for path, wanted in expectations(script.resolve()).items():
            if wanted == (path.read_bytes() if path.exists() else None):
                continue
            print(f"{'out of date' if options.check else 'updated'}: {os.path.relpath(path)}")
            if options.check:
                is_stale = True
            elif wanted is None:
                path.unlink()
            else:
                path.write_bytes(wanted)
    return int(is_stale)


if __name__ == "__main__":
    sys.exit(main())
