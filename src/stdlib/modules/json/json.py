"""JSON text to and from values."""

from json.decoder import JSONDecodeError, JSONDecoder
from json.encoder import JSONEncoder

__version__ = "2.0.9"
__all__ = ["dump", "dumps", "load", "loads", "JSONDecoder", "JSONDecodeError", "JSONEncoder"]

_HOOKS = "object_hook", "object_pairs_hook", "parse_float", "parse_int", "parse_constant"
_MARKS = {"utf-32": (b"\xff\xfe\0\0", b"\0\0\xfe\xff"), "utf-16": (b"\xff\xfe", b"\xfe\xff"), "utf-8-sig": b"\xef\xbb\xbf"}
_DEFAULTS = dict(
    skipkeys=False, ensure_ascii=True, check_circular=True, allow_nan=True, indent=None, separators=None, default=None,
    sort_keys=False,
)


def _encoder(cls, options):
    # A subclass may count on getting every option.
    return JSONEncoder(**options) if cls is None else cls(**(_DEFAULTS | options))


def dumps(obj, *, cls=None, **options):
    return _encoder(cls, options).encode(obj)


def dump(obj, fp, *, cls=None, **options):
    for chunk in _encoder(cls, options).iterencode(obj):
        fp.write(chunk)


def detect_encoding(b):
    for encoding, marks in _MARKS.items():
        if b.startswith(marks):
            return encoding
    # A document starts with an ASCII character, so the null bytes beside it tell.
    if len(b) not in (0, 1, 3):
        is_long = len(b) > 2
        if b[0] == 0:
            return "utf-32-be" if is_long and b[1] == 0 else "utf-16-be"
        if b[1] == 0:
            return "utf-32-le" if is_long and b[2] == b[3] == 0 else "utf-16-le"
    return "utf-8"


def loads(s, *, cls=None, **options):
    if isinstance(s, (bytes, bytearray)):
        s = s.decode(detect_encoding(s), "surrogatepass")
    elif not isinstance(s, str):
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {type(s).__name__}")
    elif s[:1] == "\ufeff":
        raise JSONDecodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", s, 0)
    if cls is None:
        return JSONDecoder(**options).decode(s)
    # A subclass may set a hook itself, so it gets only those that were given.
    return cls(**{name: value for name, value in options.items() if value is not None or name not in _HOOKS}).decode(s)


def load(fp, **options):
    return loads(fp.read(), **options)
