#!/usr/bin/env python3
"""Write src/stdlib/numpy/names.txt: the public names that NumPy has, so that errors can tell them from mistakes."""

import importlib
import inspect
import textwrap

from numpy_recording import ORACLE_VERSION, ROOT, np

MODULES = """char core ctypeslib dtypes emath exceptions f2py fft lib lib.array_utils lib.format lib.mixins lib.npyio
lib.recfunctions lib.scimath lib.stride_tricks linalg ma matlib polynomial polynomial.chebyshev polynomial.hermite
polynomial.hermite_e polynomial.laguerre polynomial.legendre polynomial.polynomial random rec strings testing typing"""
# We have nothing of these, so their members need no listing.
WHOLLY_LACKING = ["char", "core", "ctypeslib", "f2py", "ma", "matlib", "rec", "strings"]
CLASSES = [np.ndarray, np.generic, np.dtype, np.ufunc]


def public_names(owner: object) -> list[str]:
    listed = getattr(owner, "__all__", None) or dir(owner)
    names = set(listed)
    if inspect.ismodule(owner):
        submodules = vars(owner).items()
        names |= {name for name, it in submodules if inspect.ismodule(it) and it.__name__ == f"{owner.__name__}.{name}"}
    return sorted(name for name in names if not name.startswith("_"))


def main() -> None:
    assert np.__version__ == ORACLE_VERSION
    owners = {f"numpy.{name}": module(name) for name in MODULES.split()}
    owners |= {f"numpy.{kind.__name__}": kind for kind in CLASSES}
    paragraphs = [
        f"Made by tools/numpy_names.py from NumPy {ORACLE_VERSION}. Each paragraph is an owner and its names."
    ]
    for name, owner in {"numpy": np, **owners}.items():
        paragraphs.append(textwrap.fill(" ".join([name, *(public_names(owner) if owner else [])]), 120))
    (ROOT / "src/stdlib/numpy/names.txt").write_text("\n\n".join(paragraphs) + "\n")


def module(name: str) -> object:
    if name in WHOLLY_LACKING:
        return None
    return np.emath if name == "emath" else importlib.import_module(f"numpy.{name}")


if __name__ == "__main__":
    main()
