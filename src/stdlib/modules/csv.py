"""Tables as delimited text."""

QUOTE_MINIMAL, QUOTE_ALL, QUOTE_NONNUMERIC, QUOTE_NONE = range(4)


class Error(Exception):
    __module__ = "_csv"


class Dialect:
    delimiter = ","
    quotechar = '"'
    escapechar = None
    doublequote = True
    skipinitialspace = False
    lineterminator = "\r\n"
    quoting = QUOTE_MINIMAL
    strict = False


class excel(Dialect):
    pass


class excel_tab(Dialect):
    delimiter = "\t"


class unix_dialect(Dialect):
    lineterminator = "\n"
    quoting = QUOTE_ALL


_SETTINGS = "delimiter quotechar escapechar doublequote skipinitialspace lineterminator quoting strict".split()
_dialects = {"excel": excel, "excel-tab": excel_tab, "unix": unix_dialect}


def _dialect(base, settings):
    base, dialect = get_dialect(base) if isinstance(base, str) else base, Dialect()
    for name in _SETTINGS:
        setattr(dialect, name, settings.get(name, getattr(base, name, getattr(Dialect, name))))
    for name in settings:
        if name not in _SETTINGS:
            raise TypeError(f"{name!r} is an invalid keyword argument for this function")
    for name in _SETTINGS[:3]:
        value, or_none = getattr(dialect, name), "" if name == "delimiter" else " or None"
        if not isinstance(value, str) and (value is not None or not or_none):
            raise TypeError(f'"{name}" must be string{or_none}, not {type(value).__name__}')
        if value is not None and len(value) != 1:
            raise TypeError(f'"{name}" must be a 1-character string')
    if dialect.quoting not in range(4):
        raise TypeError('bad "quoting" value')
    if dialect.quotechar is None and dialect.quoting != QUOTE_NONE:
        if "quoting" in settings:
            raise TypeError("quotechar must be set if quoting enabled")
        dialect.quoting = QUOTE_NONE
    return dialect


def register_dialect(name, dialect="excel", **settings):
    _dialects[name] = _dialect(dialect, settings)


def get_dialect(name):
    if name not in _dialects:
        raise Error("unknown dialect")
    return _dialects[name]


def unregister_dialect(name):
    get_dialect(name)
    del _dialects[name]


def list_dialects():
    return list(_dialects)


class reader:
    def __init__(self, lines, dialect="excel", **settings):
        self._lines = iter(lines)
        self.dialect = dialect = _dialect(dialect, settings)
        self.line_num = 0
        self._quote = None if dialect.quoting == QUOTE_NONE else dialect.quotechar
        self._splits = not (dialect.escapechar or dialect.skipinitialspace or dialect.quoting == QUOTE_NONNUMERIC)

    def __iter__(self):
        return self

    def _counted(self, line):
        if not isinstance(line, str):
            kind = type(line).__name__
            raise Error(f"iterator should return strings, not {kind} (the file should be opened in text mode)")
        self.line_num += 1
        return line

    def __next__(self):
        line = self._counted(next(self._lines))
        text = line.rstrip("\r\n")
        if not text:
            return []
        if self._splits and (self._quote or "\n") not in text and "\n" not in text and "\r" not in text:
            return text.split(self.dialect.delimiter)
        fields, index = [], 0
        while True:
            line, index = self._field(fields, line, index)
            if line[index : index + 1] != self.dialect.delimiter:
                break
            index += 1
        if line[index:].strip("\r\n"):
            advice = "do you need to open the file in universal-newline mode?"
            raise Error(f"new-line character seen in unquoted field - {advice}")
        return fields

    def _field(self, fields, line, index):
        """Appends the field that starts at `index`. Gives the line in which it ends, and where."""
        dialect, quote, text = self.dialect, self._quote, ""
        while dialect.skipinitialspace and line[index : index + 1] == " ":
            index += 1
        is_open = was_quoted = line[index : index + 1] == quote
        index += is_open
        is_escaped = continues = False
        while True:
            if index == len(line):
                if is_escaped:
                    text, is_escaped, continues = text + "\n", False, True
                if not (is_open or continues):
                    break
                following = next(self._lines, None)
                if following is None:
                    if dialect.strict:
                        raise Error("unexpected end of data")
                    break
                line, index, continues = self._counted(following), 0, False
                continue
            character = line[index]
            if is_escaped:
                text, is_escaped, continues = text + character, False, character in "\r\n"
            elif character == dialect.escapechar:
                is_escaped = True
            elif is_open and character == quote:
                after = line[index + 1 : index + 2]
                if dialect.doublequote and after == quote:
                    text, index = text + quote, index + 1
                elif dialect.doublequote and dialect.strict and after not in ("", "\r", "\n", dialect.delimiter):
                    raise Error(f"'{dialect.delimiter}' expected after '{quote}'")
                else:
                    is_open = False
            elif is_open or (character != dialect.delimiter and character not in "\r\n"):
                text += character
            else:
                break
            index += 1
        fields.append(float(text) if dialect.quoting == QUOTE_NONNUMERIC and text and not was_quoted else text)
        return line, index


class writer:
    def __init__(self, file, dialect="excel", **settings):
        if not hasattr(file, "write"):
            raise TypeError('argument 1 must have a "write" method')
        self._file = file
        self.dialect = dialect = _dialect(dialect, settings)
        self._special = [dialect.delimiter, *dialect.lineterminator, "\r", "\n"]
        self._special += filter(None, [dialect.quotechar, dialect.escapechar])

    def _field(self, value):
        dialect = self.dialect
        text = "" if value is None else str(value)
        is_quoted = dialect.quoting == QUOTE_ALL
        if dialect.quoting == QUOTE_NONNUMERIC:
            is_quoted = not (isinstance(value, (int, float, complex)) or hasattr(value, "__float__"))
        for special in self._special:
            if special in text:
                text, is_needed = self._protect(text)
                is_quoted = is_quoted or is_needed
                break
        return dialect.quotechar + text + dialect.quotechar if is_quoted else text

    def _protect(self, text):
        """Doubles or escapes the special characters. Also tells whether quotes are needed."""
        dialect, result, needs_quotes = self.dialect, "", False
        for character in text:
            if character in self._special:
                is_quote = character == dialect.quotechar
                needs_escape = not dialect.doublequote if is_quote else character == dialect.escapechar
                if needs_escape or dialect.quoting == QUOTE_NONE:
                    if dialect.escapechar is None:
                        raise Error("need to escape, but no escapechar set")
                    result += dialect.escapechar
                else:
                    result, needs_quotes = result + character * is_quote, True
            result += character
        return result, needs_quotes

    def writerow(self, row):
        try:
            row = iter(row)
        except TypeError:
            raise Error(f"iterable expected, not {type(row).__name__}") from None
        fields = [self._field(value) for value in row]
        if fields == [""]:
            if self.dialect.quoting == QUOTE_NONE:
                raise Error("single empty field record must be quoted")
            fields = [self.dialect.quotechar * 2]
        return self._file.write(self.dialect.delimiter.join(fields) + self.dialect.lineterminator)

    def writerows(self, rows):
        for row in rows:
            self.writerow(row)


class DictReader:
    def __init__(self, f, fieldnames=None, restkey=None, restval=None, dialect="excel", **settings):
        self.reader = reader(f, dialect, **settings)
        self._names, self.restkey, self.restval, self.dialect = fieldnames, restkey, restval, dialect

    @property
    def line_num(self):
        return self.reader.line_num

    @property
    def fieldnames(self):
        if self._names is None:
            self._names = next(self.reader, None)
        return self._names

    @fieldnames.setter
    def fieldnames(self, names):
        self._names = names

    def __iter__(self):
        return self

    def __next__(self):
        names, values = self.fieldnames, []
        while not values:
            values = next(self.reader)
        record = dict(zip(names, values + [self.restval] * (len(names) - len(values))))
        if len(values) > len(names):
            record[self.restkey] = values[len(names) :]
        return record


class DictWriter:
    def __init__(self, f, fieldnames, restval="", extrasaction="raise", dialect="excel", **settings):
        if extrasaction.lower() not in ("raise", "ignore"):
            raise ValueError(f"extrasaction ({extrasaction}) must be 'raise' or 'ignore'")
        self.writer = writer(f, dialect, **settings)
        self.fieldnames, self.restval, self.extrasaction = fieldnames, restval, extrasaction

    def writeheader(self):
        return self.writer.writerow(self.fieldnames)

    def writerow(self, rowdict):
        if self.extrasaction == "raise":
            extras = [repr(key) for key in rowdict.keys() if key not in self.fieldnames]
            if extras:
                raise ValueError("dict contains fields not in fieldnames: " + ", ".join(extras))
        return self.writer.writerow([rowdict.get(name, self.restval) for name in self.fieldnames])

    def writerows(self, rowdicts):
        for rowdict in rowdicts:
            self.writerow(rowdict)
