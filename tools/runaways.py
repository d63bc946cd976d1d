"""Usage: runaways.py HOTLOOP [FILTER]

Runs runaway and oversized programs under limits in every JIT mode. It prints the slowest, and fails if one ends with
another status than is due.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Cost, measure

LIMITS = ["--timeout", "0.5", "--max-memory", "256M"]
PRINTS = {
    "python": "print(X)\n",
    "scriptling": "print(X)\n",
    "zing": "System.log(X)\n",
    "whistle": "println(X)\n",
    "golemscript": "print(X)\n",
    "whisker": "{{ print(X) }}\n",
}


def programs() -> Iterator[tuple[str, str, str, list[str]]]:
    """The statuses that are allowed, the dialect, a name, and the text in pieces."""
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            status, dialect, code = line.split(" ", 2)
            yield status, dialect, code, [code.replace("\\n", "\n"), "\n"]
    for dialect, statement in PRINTS.items():
        yield "1", dialect, "100,000 brackets", [statement.replace("X", "(" * 100_000 + "1" + ")" * 100_000)]
        yield "1", dialect, "100,000 terms", [statement.replace("X", "1 + " * 100_000 + "1")]
        line = statement.replace("X", "1 + 2")
        mebibyte = line * (2**20 // len(line))
        yield "3", dialect, "63 MiB of source", [mebibyte] * 63
        yield "1", dialect, "65 MiB of source", [mebibyte] * 65


def main() -> None:
    runs: list[tuple[Cost, str]] = []
    mistakes = 0
    for status, dialect, name, script in programs():
        for mode in ["off", "auto", "eager"]:
            label = f"{dialect} --jit {mode}: {name}"
            if all(word in label for word in sys.argv[2:]):
                cost = measure([sys.argv[1], "--dialect", dialect, "--jit", mode, *LIMITS], script)
                runs.append((cost, label))
                if str(cost.status) not in status.split(","):
                    mistakes += 1
                    print(f"status {cost.status} ({cost.error}) from {label}", flush=True)
    runs.sort(key=lambda run: -run[0].seconds)
    for cost, label in runs[:20]:
        print(f"{cost.seconds:5.2f} s ({cost.cpu_seconds:4.2f} of CPU) {cost.mebibytes:5.0f} MiB  {label}")
    print(f"{len(runs)} runs, with a median of {runs[len(runs) // 2][0].seconds:.2f} s; {mistakes} with a wrong status")
    sys.exit(mistakes > 0)


if __name__ == "__main__":
    main()
