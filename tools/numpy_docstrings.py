#!/usr/bin/env python3
"""Run the examples in NumPy's docstrings on hotloop, and compare what they print with what NumPy prints.

Run it with a Python that has the oracle's NumPy: the examples are read from that installation. An example is one
statement. It is left out if it needs a module, a name or a dtype that hotloop does not promise, or a variable from an
example that does. It counts if it prints or fails, and is not marked as random or varying. Generators are seeded.
"""

import argparse
import ast
import contextlib
import doctest
import importlib
import io
import math
import os
import re
import subprocess
import sys
import tempfile
import textwrap
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from numpy_recording import DTYPES, ORACLE_VERSION, ROOT, Value, np

LISTING = ROOT / "tests" / "cases" / "numpy" / "promised_names.py"
NAMES = LISTING.read_text().split('"""')[1].split()
PROMISED = {".".join(name.split(".")[:depth]) for name in NAMES for depth in (1, 2, 3)}
PROMISED_MEMBERS = {name.rpartition(".")[2] for name in NAMES if name.startswith(("ndarray.", "random."))}
OTHER_MEMBERS = {name for kind in (np.ndarray, np.random.Generator) for name in dir(kind)} - PROMISED_MEMBERS
MODULES = {"numpy", "math", "io", "operator", "itertools", "functools", "collections", "warnings", "sys", "os"}
VARYING = re.compile(r"#\s*(random|may vary|uninitiali[sz]ed|doctest: \+SKIP)", re.IGNORECASE)
NUMBER = re.compile(r"([-+]?\d+\.?\d*(?:e[-+]\d+)?)")
MARK = "\x1e"
TARGET = 0.98
PRELUDE = """\
import numpy as np
np.random.seed(0)
def _show(value):
    global _
    if value is not None:
        print(repr(value))
        _ = value
"""


@dataclass
class Example:
    source: str
    code: str
    reads: set[str]
    changes: set[str]
    is_varying: bool
    wanted: str = ""


class AsAtThePrompt(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        return ast.Expr(ast.Call(ast.Name("_show"), [node.value], []))

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        return node


def parse(example: doctest.Example) -> tuple[Example, ast.Module]:
    source = re.sub(r"\b(default_rng|RandomState|SeedSequence|PCG64|MT19937)\(\)", r"\1(0)", example.source)
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    reads = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    changes = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    changes |= {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    changes |= {(node.asname or node.name).split(".")[0] for node in nodes if isinstance(node, ast.alias)}
    loops = [node for node in nodes if isinstance(node, ast.For | ast.comprehension)]
    reads -= {node.id for loop in loops for node in ast.walk(loop.target) if isinstance(node, ast.Name)}
    if not changes and not example.want:
        # It prints nothing and binds nothing, so it is there for what it does to its operands.
        changes = reads - {"np"}
    body = textwrap.indent(ast.unparse(AsAtThePrompt().visit(ast.parse(source))) or "pass", "    ")
    code = f"try:\n{body}\nexcept Exception as _error:\n    print(f'{{type(_error).__name__}}: {{_error}}')\n"
    return Example(source, code, reads, changes, bool(VARYING.search(source + example.want))), tree


def is_promised_dtype(dtype: Value) -> bool:
    return bool(dtype.name in DTYPES and dtype.isnative and dtype.names is None)


def is_promised_value(value: Value) -> bool:
    if isinstance(value, tuple | list):
        return all(map(is_promised_value, value))
    if isinstance(value, np.ndarray | np.generic):
        return is_promised_dtype(value.dtype) and (type(value) is np.ndarray or isinstance(value, np.generic))
    return not isinstance(value, np.dtype) or is_promised_dtype(value)


def spells_other_dtype(node: ast.expr) -> bool:
    with contextlib.suppress(TypeError, ValueError, NameError):
        spec = eval(ast.unparse(node), {"np": np})
        return spec is not None and not is_promised_dtype(np.dtype(spec))
    return False


def path_in_numpy(node: ast.expr, scope: dict[str, Value]) -> str | None:
    """`linalg.inv` for `LA.inv`, if `LA` is that module."""
    if isinstance(node, ast.Attribute):
        owner = path_in_numpy(node.value, scope)
        is_module = owner is not None and isinstance(member(owner), type(np))
        return f"{owner}.{node.attr}".lstrip(".") if is_module else None
    if isinstance(node, ast.Name) and isinstance(module := scope.get(node.id), type(np)):
        package, _, path = module.__name__.partition(".")
        return path if package == "numpy" else None
    return None


def member(path: str) -> Value:
    found: Value = np
    for name in filter(None, path.split(".")):
        found = getattr(found, name, None)
    return found


def is_promised_node(node: ast.AST, scope: dict[str, Value]) -> bool:
    if isinstance(node, ast.Import | ast.ImportFrom):
        prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        parts = [(prefix + alias.name).partition(".") for alias in node.names]
        return all(top in MODULES and (top != "numpy" or not path or path in PROMISED) for top, _, path in parts)
    if isinstance(node, ast.Attribute):
        path = path_in_numpy(node, scope)
        return node.attr not in OTHER_MEMBERS if path is None else path in PROMISED
    if isinstance(node, ast.keyword) and node.arg == "dtype":
        return not spells_other_dtype(node.value)
    if isinstance(node, ast.Call) and node.args:
        name = ast.unparse(node.func).rpartition(".")[2]
        if name in ("astype", "dtype", "view", "can_cast", "issubdtype", "result_type"):
            return not any(map(spells_other_dtype, node.args))
        if name in ("array", "asarray"):
            return not any(isinstance(getattr(item, "value", 0), str | bytes) for item in ast.walk(node.args[0]))
    return True


def run_in_numpy(docstring: str) -> list[Example]:
    """The examples that are kept, each with what it prints."""
    kept: list[Example] = []
    spoilt: set[str] = {"plt"}
    scope: dict[str, Value] = {"__name__": "__main__"}
    exec(PRELUDE, scope)
    for found in doctest.DocTestParser().get_examples(docstring):
        example, tree = parse(found)
        is_kept = not example.reads & spoilt and all(is_promised_node(node, scope) for node in ast.walk(tree))
        if is_kept:
            shown = scope.get("_")
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(example.code, scope)
            example.wanted = output.getvalue()
            values = [scope.get(name) for name in example.reads | example.changes]
            values.append(None if scope.get("_") is shown else scope["_"])
            is_kept = all(map(is_promised_value, values)) and not example.wanted.startswith("NameError")
        if is_kept:
            kept.append(example)
            spoilt -= example.changes
        else:
            spoilt |= example.changes - {"np"}
    return kept


def run_in_hotloop(command: list[str], examples: list[Example]) -> list[str]:
    """What each example prints. One that stops the script gives its error, as do those that need it."""
    stops: dict[int, str] = {}
    while True:
        running = [place for place in range(len(examples)) if place not in stops]
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "examples.py")
            script.write_text(PRELUDE + "".join(f"print(end={MARK!r})\n{examples[place].code}" for place in running))
            done = subprocess.run([*command, script], capture_output=True, text=True, cwd=folder, timeout=60)
        outputs = dict(zip(running, done.stdout.split(MARK)[1:], strict=False))
        if done.returncode == 0:
            return [(outputs | stops)[place] for place in range(len(examples))]
        error = "stopped: " + " ".join(done.stderr[max(done.stderr.rfind("error"), 0) :].split())[:200]
        if not outputs:
            return [error] * len(examples)
        culprit = max(outputs)
        stops[culprit], spoilt = error, set(examples[culprit].changes)
        for place, example in enumerate(examples[culprit + 1 :], culprit + 1):
            if example.reads & spoilt:
                stops[place] = error
                spoilt |= example.changes
            else:
                spoilt -= example.changes


def verdict(wanted: str, found: str) -> str:
    if found == wanted:
        return "same"
    if found.startswith("stopped: ") and re.search("unsupported|not support", found):
        return "unsupported"
    left, right = (NUMBER.split("".join(text.split())) for text in (wanted, found))
    pairs = zip(map(float, left[1::2]), map(float, right[1::2]), strict=True)
    is_close = left[::2] == right[::2] and all(math.isclose(x, y, rel_tol=1e-12, abs_tol=1e-13) for x, y in pairs)
    return "rounding or spacing" if is_close else "different"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--hotloop", default=str(ROOT / "target/release/hotloop"), help="the command under test")
    parser.add_argument("--only", default="", help="a pattern that names must match")
    options = parser.parse_args()
    if np.__version__ != ORACLE_VERSION:
        sys.exit(f"this needs NumPy {ORACLE_VERSION}, not {np.__version__}")
    program, *flags = options.hotloop.split()
    command = [os.path.abspath(program) if os.sep in program else program, *flags]
    importlib.import_module("numpy.typing")
    warnings.simplefilter("ignore")
    # An alias, or a legacy function and its method, has its docstring run once.
    docstrings = {member(name).__doc__ or "": name for name in reversed(NAMES) if re.search(options.only, name)}
    tally: Counter[str] = Counter()
    for docstring, name in sorted(docstrings.items(), key=lambda entry: entry[1]):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), np.printoptions(), np.errstate():
            examples = run_in_numpy(docstring)
        for example, found in zip(examples, run_in_hotloop(command, examples) if examples else [], strict=True):
            if example.is_varying or not (example.wanted or found):
                continue
            tally[outcome := verdict(example.wanted, found)] += 1
            if outcome != "same":
                print(f"{name}: {outcome}\n>>> {example.source}{example.wanted}--- hotloop:\n{found.rstrip()}\n")
    print(f"{tally['same']} of {tally.total()} examples print what NumPy prints ({tally['same'] / tally.total():.1%})")
    print(
        *(f"{outcome}: {tally[outcome]}" for outcome in ("rounding or spacing", "unsupported", "different")), sep=", "
    )
    return int(tally["same"] < TARGET * tally.total())


if __name__ == "__main__":
    sys.exit(main())
