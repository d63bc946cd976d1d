"""The keywords of Python 3.11."""

__all__ = ["iskeyword", "issoftkeyword", "kwlist", "softkwlist"]

kwlist = (
    "False None True and as assert async await break class continue def del elif else except finally for from global if "
    "import in is lambda nonlocal not or pass raise return try while with yield"
).split()
softkwlist = ["_", "case", "match"]
_HARD, _SOFT = frozenset(kwlist), frozenset(softkwlist)


def iskeyword(word, /):
    return word in _HARD


def issoftkeyword(word, /):
    return word in _SOFT
