"""Tables in text files. The reading itself is native."""

import io
import operator
import os

import numpy as np
from numpy import _formats

__all__ = ["loadtxt", "genfromtxt", "savetxt"]

_RECORDS = "NumPy's record arrays"


def _is_path(source):
    return isinstance(source, str) or hasattr(source, "__fspath__")


def _is_packed(path):
    if path.endswith((".bz2", ".xz", ".lzma")):
        _unsupported(f"NumPy's reading and writing of {os.path.splitext(path)[1]} files")
    return path.endswith(".gz")


def _open_text(path, encoding):
    if path.startswith(("http://", "https://", "ftp://")):
        _unsupported("NumPy's reading of a table from a URL")
    try:
        file = open(path, "rb")
    except FileNotFoundError:
        if not os.path.isfile(path + ".gz"):
            raise FileNotFoundError(f"{path} not found.") from None
        return _open_text(path + ".gz", encoding)
    if _is_packed(path):
        with file as packed:
            file = io.BytesIO()
            _formats.unpack(packed, file)
        file.seek(0)
    return io.TextIOWrapper(file, None if encoding == "bytes" else encoding)


def _explain_decoding(error, path, encoding):
    """Adds the likely cause to the error for a file that is in another encoding."""
    start = b""
    if os.path.isfile(path):
        with open(path, "rb") as file:
            start = file.read(4)
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        advice = "starts with the byte-order mark of UTF-16: pass encoding='utf-16'"
    elif start.startswith((b"\x93NUM", b"PK\x03\x04")):
        advice = "is binary: numpy.load reads .npy and .npz files, and a spreadsheet must be saved as CSV"
    elif start.startswith(b"\x1f\x8b") and not path.endswith(".gz"):
        advice = "is compressed with gzip, so its name must end with .gz"
    else:
        advice = f"is not in {encoding or 'UTF-8'}: if it comes from Windows, pass encoding='cp1252'"
    error.args = (f"{error}. The file {advice}.",)


def _read_from(source, encoding, refusal, read):
    """Calls `read` with the lines and their name."""
    if not _is_path(source):
        try:
            lines = iter(source)
        except TypeError:
            raise refusal from None
        is_short = not isinstance(source, (list, tuple)) or len(source) < 100
        return read(lines, str(source) if is_short else type(source).__name__)
    path = os.fspath(source)
    with _open_text(path, encoding) as file:
        try:
            return read(file, path)
        except UnicodeDecodeError as error:
            _explain_decoding(error, path, encoding)
            raise


def _decoded(value):
    return value.decode("latin1") if isinstance(value, bytes) else value


def _count(value):
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError("argument must be an integer") from None
    if value < 0:
        raise ValueError("argument must be nonnegative")
    return value


def _columns(usecols):
    columns = list(usecols) if np.iterable(usecols) else [usecols]
    for column in columns:
        if not hasattr(column, "__index__"):
            raise TypeError(
                "usecols must be an int or a sequence of ints but it contains at least one element of type "
                f"{type(column).__name__!r}"
            )
    return columns


def _control_character(value):
    if not (value is None or isinstance(value, (str, bytes))):
        raise TypeError(
            f"Text reading control character must be a single unicode character or None; but got: {value!r}"
        )
    return _decoded(value)


def _check_ndmin(ndmin):
    if ndmin not in (0, 1, 2):
        raise ValueError(f"Illegal value of ndmin keyword: {ndmin}")


def _check_converters(converters):
    for key, function in converters.items():
        if not hasattr(key, "__index__"):
            raise TypeError(f"keys of the converters dictionary must be integers; got {key!r}")
        if not callable(function):
            raise TypeError(
                f"values of the converters dictionary must be callable, but the value associated with key {key} is not"
            )
    return converters


def loadtxt(
    fname,
    dtype=float,
    comments="#",
    delimiter=None,
    converters=None,
    skiprows=0,
    usecols=None,
    unpack=False,
    ndmin=0,
    encoding=None,
    max_rows=None,
    *,
    quotechar=None,
    like=None,
):
    if like is not None:
        _unsupported("numpy.loadtxt(like=...)")
    _check_ndmin(ndmin)
    if callable(converters):
        converters = {None: converters}
    elif converters is None or isinstance(converters, dict):
        converters = _check_converters(converters or {})
    else:
        raise TypeError("converters must be a dictionary mapping columns to converter functions or a single callable.")
    functions, dtype = list(converters.values()), np.dtype(dtype)

    def convert(which, text, line, column):
        try:
            value = functions[which](text.encode("latin1") if encoding == "bytes" else text)
            return value if type(value) is float and dtype.kind == "f" else dtype.type(value)
        except Exception as error:
            place = f"at line {line}, column {column}: its converter raised {error!r}"
            raise ValueError(f"could not convert string {text!r} to {dtype} {place}") from error

    comments = [comments] if isinstance(comments, (str, bytes)) else comments or []
    options = (
        "latin1" if encoding == "bytes" else encoding or "utf-8",
        list(converters),
        convert,
        dtype,
        [_decoded(comment) for comment in comments],
        _control_character(delimiter),
        _count(skiprows),
        None if usecols is None else _columns(usecols),
        ndmin,
        None if max_rows is None else _count(max_rows),
        _control_character(quotechar),
    )
    refusal = ValueError(
        f"fname must be a string, filehandle, list of strings,\nor generator. Got {type(fname)} instead."
    )
    array = _read_from(fname, encoding, refusal, lambda lines, name: _formats.loadtxt(lines, name, *options))
    return array.T if unpack else array


def _by_column(given, items):
    """The triples that the native reader takes. `items` gives the values that one entry stands for."""
    if given is None:
        entries = []
    elif isinstance(given, dict):
        entries = [("all" if key is None else "key", key, entry) for key, entry in given.items()]
    elif isinstance(given, (list, tuple)):
        entries = [("place", place, entry) for place, entry in enumerate(given)]
    else:
        entries = [("all", 0, given)]
    return [(kind, number, item) for kind, number, entry in entries for item in items(kind, _decoded(entry))]


def _markers(kind, entry):
    if kind == "all" and isinstance(entry, str):
        return entry.split(",")
    return map(str, entry if isinstance(entry, (list, tuple)) else [entry])


def _filling(kind, entry):
    if isinstance(entry, str):
        return [float(entry)]
    return [] if entry is None else [entry.item() if isinstance(entry, np.generic) else entry]


# The types that `dtype=None` chooses from, narrowest first.
_KINDS = [bool, int, float, complex]


def _kind_of(value):
    kind = type(value.item() if isinstance(value, np.generic) else value)
    if kind not in _KINDS:
        _unsupported(f"{_RECORDS} and arrays of strings, which genfromtxt makes for a column of {kind.__name__}")
    return kind


def _guess(text):
    if text.strip().upper() in ("TRUE", "FALSE"):
        return True
    for kind in _KINDS[1:]:
        try:
            value = kind(text)
        except ValueError:
            continue
        if kind is not int or -(2**63) <= value < 2**63:
            return value
    return text


def _common_kind(kinds):
    if len(set(kinds)) > 1:
        _unsupported(f"{_RECORDS}, which genfromtxt makes for columns of different types")
    return next(iter(kinds), float)


def genfromtxt(
    fname,
    dtype=float,
    comments="#",
    delimiter=None,
    skip_header=0,
    skip_footer=0,
    converters=None,
    missing_values=None,
    filling_values=None,
    usecols=None,
    names=None,
    excludelist=None,
    deletechars=" !#$%&'()*+,-./:;<=>?@[\\]^{|}~",
    replace_space="_",
    autostrip=False,
    case_sensitive=True,
    defaultfmt="f%i",
    unpack=None,
    usemask=False,
    loose=True,
    invalid_raise=True,
    max_rows=None,
    encoding=None,
    *,
    ndmin=0,
    like=None,
):
    # The keywords that tidy the names of fields have nothing to act on without `names`.
    if names is not None:
        _unsupported(f"{_RECORDS}, which genfromtxt(names=...) makes; skip_header=1 reads the numbers alone")
    if usemask:
        _unsupported("NumPy's masked arrays, which genfromtxt(usemask=True) makes")
    if like is not None:
        _unsupported("numpy.genfromtxt(like=...)")
    _check_ndmin(ndmin)
    if not isinstance(converters or {}, dict):
        raise TypeError(
            f"The input argument 'converter' should be a valid dictionary (got '{type(converters)}' instead)"
        )
    keys = list(_check_converters(converters or {}))
    markers = _by_column(missing_values, _markers)
    blanks, kinds = {""} | {marker for _, _, marker in markers}, {}

    def convert(which, text, line, column):
        try:
            value = converters[keys[which]](text.encode("latin1") if encoding == "bytes" else text)
        except ValueError:
            return None
        if value is not None and column not in kinds:
            kinds[column] = _kind_of(value)
        return value

    def observe(which, text, line, column):
        if which:
            convert(which - 1, text, line, column)
        elif text.strip() not in blanks:
            kinds[column] = max(kinds.get(column, bool), _kind_of(_guess(text)), key=_KINDS.index)
        return 0

    def parse(lines, name, keys, convert, dtype):
        shape = _decoded(comments), _decoded(delimiter), skip_header, skip_footer
        values = markers, _by_column(filling_values, _filling), [] if usecols is None else _columns(usecols)
        text_encoding = "latin1" if encoding in (None, "bytes") else encoding
        rest = autostrip, loose, invalid_raise, max_rows, ndmin
        return _formats.genfromtxt(lines, name, text_encoding, keys, convert, dtype, *shape, *values, *rest)

    def read(lines, name):
        if dtype is None:
            lines = list(lines)
            parse(lines, name, [None, *keys], observe, bool)
            return parse(lines, name, keys, convert, _common_kind(kinds.values()))
        array = parse(lines, name, keys, convert, dtype)
        if array.ndim > 1 and len(kinds) < array.shape[1]:
            _common_kind([*kinds.values(), _kind_of(array.dtype.type())])
        return array

    refusal = TypeError(
        "fname must be a string, a filehandle, a sequence of strings,\n"
        f"or an iterator of strings. Got {type(fname)} instead."
    )
    array = _read_from(fname, encoding, refusal, read)
    return array.T if unpack else array


def _row_format(fmt, delimiter, width, is_complex):
    if isinstance(fmt, (list, tuple)):
        if len(fmt) != width:
            raise AttributeError(f"fmt has wrong shape.  {fmt}")
        return delimiter.join(fmt)
    if not isinstance(fmt, str):
        raise ValueError(f"invalid fmt: {fmt!r}")
    if fmt.count("%") == 1:
        return delimiter.join([f" ({fmt}+{fmt}j)" if is_complex else fmt] * width)
    if fmt.count("%") != (2 * width if is_complex else width):
        raise ValueError(f"fmt has wrong number of % formats:  {fmt}")
    return fmt


def _lines_of(table, row_format, newline):
    is_complex = table.dtype.kind == "c"
    # Only these conversions can tell NumPy's scalars from Python's numbers, which are quicker.
    shows_type = any(letter in row_format for letter in "sra")
    for row in table:
        if is_complex:
            row = np.stack([row.real, row.imag], axis=1).ravel()
        try:
            text = row_format % tuple(row if shows_type else row.tolist())
        except TypeError as error:
            raise TypeError(
                f"Mismatch between array dtype ('{table.dtype}') and format specifier ('{row_format}')"
            ) from error
        yield (text.replace("+-", "-") if is_complex else text) + newline


def savetxt(fname, X, fmt="%.18e", delimiter=" ", newline="\n", header="", footer="", comments="# ", encoding=None):
    table = np.asarray(X)
    if table.ndim not in (1, 2):
        raise ValueError(f"Expected 1D or 2D array, got {table.ndim}D array instead")
    table = table[:, None] if table.ndim == 1 else table
    row_format = _row_format(_decoded(fmt), _decoded(delimiter), table.shape[1], table.dtype.kind == "c")

    def write_with(write):
        if header:
            write(comments + header.replace("\n", "\n" + comments) + newline)
        for line in _lines_of(table, row_format, newline):
            write(line)
        if footer:
            write(comments + footer.replace("\n", "\n" + comments) + newline)

    def write_to_any(text):
        try:
            fname.write(text)
        except TypeError:
            fname.write(text.encode(encoding or "latin1"))

    if not _is_path(fname):
        if not hasattr(fname, "write"):
            raise ValueError("fname must be a string or file handle")
        write_with(write_to_any)
    elif _is_packed(os.fspath(fname)):
        with io.TextIOWrapper(io.BytesIO(), encoding) as draft:
            write_with(draft.write)
            draft.seek(0)
            with open(fname, "wb") as file:
                _formats.pack(draft.buffer, file)
    else:
        with open(fname, "w", encoding=encoding) as file:
            write_with(file.write)
