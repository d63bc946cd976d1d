"""Usage: scaling.py HOTLOOP [FILTER]

Prints how CPU time and peak memory grow when a script, or its heap, is made ten times as large.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial

from measure import measure

UNITS = 10_000
OBJECTS = 500_000
RUNS = 3

# The parts of a script alternate between fixed text and a unit that is repeated with `N` for its number.
PYTHON = {
    "functions": ["", "def fN(x):\n    return x + N\nfN(1)\n", ""],
    "one function": ["def f(x):\n", "    aN = x + N\n    if aN < 0: x = aN\n", "f(1)\n"],
    "globals": ["", "gN = N\n", "def f(x):\n", "    x += gN\n", "f(1)\n"],
    "loops": ["x = 0\n", "for i in range(3): x += N\n", ""],
    "classes": ["", "class CN:\n    def f(self): self.aN = 1\nCN().f()\n", ""],
    "attributes": ["class C:\n    def __init__(self):\n", "        self.aN = N\n", "C()\n"],
    "methods": ["class C:\n", "    def fN(self): pass\n", "", "C().fN()\n", ""],
    "handlers": ["def f(x):\n", "    try: x // 0\n    except Exception: x = N\n", "f(1)\n"],
    "closures": ["def f():\n", "    aN = N\n", "    def g(x):\n", "        x += aN\n", "    g(1)\nf()\n"],
}
SCRIPTS = {
    "python": PYTHON,
    "scriptling": {name: PYTHON[name] for name in ["functions", "one function", "globals"]},
    "zing": {
        "functions": ["", "func fN(x) { return x + N }\nfN(1)\n", ""],
        "one function": ["func f(x) {\n", "var aN = x + N\nif aN < 0 { x = aN }\n", "}\nf(1)\n"],
        "globals": ["", "var gN = N\n", "func f(x) {\n", "x += gN\n", "}\nf(1)\n"],
        "elements": ["", "element EN { Int a: N }\nvar eN = EN {}\n", ""],
    },
    "whistle": {
        "functions": ["", "fn gN(x: i32): i32 { return x + N }\ngN(1)\n", ""],
        "one function": ["fn f(y: i32) { var x = y\n", "var aN = x + N\nif aN < 0 { x = aN }\n", "}\nf(1)\n"],
        "globals": ["", "var gN = N\n", "fn f() { var x = 0\n", "x += gN\n", "}\nf()\n"],
    },
    "golemscript": {
        "functions": ["", "func fN(x)\nreturn x + N\nend\nfN(1)\n", ""],
        "one function": ["func f(x)\n", "let aN = x + N\nif aN < 0 { x = aN }\n", "end\nf(1)\n"],
        "globals": ["", "gN = N\n", "func f(x)\n", "x += gN\n", "end\nf(1)\n"],
    },
    "whisker": {
        "functions": ["{{\n", "function fN(x) return x + N end fN(1)\n", "}}\n"],
        "one function": ["{{ function f(x)\n", "local aN = x + N if aN < 0 then x = aN end\n", "end f(1) }}\n"],
        "globals": ["{{\n", "gN = N\n", "function f(x)\n", "x = x + gN\n", "end f(1) }}\n"],
        "passages": [":: Start\n", "-> PN\n:: PN\n$x = N\nThis is $x.\n", ""],
    },
}
# Each keeps `N` small objects alive.
HEAPS = {
    "python": {
        "heap of lists": "x = [[i, i] for i in range(N)]",
        "heap in a dict": "x = {str(i): (i, 0.5) for i in range(N)}",
        "heap in a chain": "class C:\n    def __init__(self, x): self.x = x\nx = 0\nfor i in range(N): x = C(x)",
        "heap in frames": "import sys\nsys.setrecursionlimit(N)\ndef f(n): return n and [[n] * 9, f(n - 1)]\nf(N // 5)",
    },
    "scriptling": {"heap of lists": "x = [[i, i] for i in range(N)]"},
    "zing": {"heap of lists": "var x = []\nfor i in 0..<N { x.append([i, i]) }"},
    "whistle": {"heap of lists": "val x = array(N, [0])\nvar i = 0\nwhile i < N { x[i] = [i, i]  i += 1 }"},
    "golemscript": {"heap of lists": "x = []\nloop N\nx << [len(x), 1]\nend"},
    "whisker": {"heap of lists": "{{ local x = {} for i = 1, N do x[i] = {i, i} end }}"},
}


def expand(parts: list[str], scale: int) -> Iterator[str]:
    for index, part in enumerate(parts):
        if index % 2 == 0:
            yield part
        else:
            yield from (part.replace("N", str(number)) for number in range(UNITS * scale))


def fill(text: str, scale: int) -> Iterator[str]:
    yield text.replace("N", str(OBJECTS * scale))


def compare(dialect: str, shape: str, script: Callable[[int], Iterator[str]]) -> None:
    name = f"{dialect} {shape}"
    if not all(word in name for word in sys.argv[2:]):
        return
    command = [sys.argv[1], "--dialect", dialect]
    small, large = (
        min((measure(command, script(scale)) for _ in range(RUNS)), key=lambda cost: cost.cpu_seconds)
        for scale in (1, 10)
    )
    print(
        f"{name:28} {small.cpu_seconds:5.2f} -> {large.cpu_seconds:5.2f} s",
        f"{large.cpu_seconds / small.cpu_seconds:4.1f}x",
        f"{small.mebibytes:5.0f} -> {large.mebibytes:4.0f} MiB {large.mebibytes / small.mebibytes:4.1f}x",
        f"FAILED with {large.status} {large.error}" if small.status or large.status else "",
        flush=True,
    )


def main() -> None:
    for dialect, shapes in SCRIPTS.items():
        for shape, parts in shapes.items():
            compare(dialect, shape, partial(expand, parts))
    for dialect, heaps in HEAPS.items():
        for shape, text in heaps.items():
            compare(dialect, shape, partial(fill, text))


if __name__ == "__main__":
    main()
