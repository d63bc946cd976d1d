"""Tables as delimited text. The functions, `Error` and `_Dialect` are native."""

__version__ = "1.0"
__all__ = """QUOTE_MINIMAL QUOTE_ALL QUOTE_NONNUMERIC QUOTE_NONE Error Dialect excel excel_tab unix_dialect reader writer
DictReader DictWriter field_size_limit register_dialect unregister_dialect get_dialect list_dialects""".split()

QUOTE_MINIMAL, QUOTE_ALL, QUOTE_NONNUMERIC, QUOTE_NONE = range(4)


class Dialect:
    delimiter = quotechar = escapechar = doublequote = skipinitialspace = lineterminator = quoting = None

    def __init__(self):
        try:
            _Dialect(self)
        except TypeError as problem:
            raise Error(str(problem))


class excel(Dialect):
    delimiter, quotechar, lineterminator = ",", '"', "\r\n"
    doublequote, skipinitialspace, quoting = True, False, QUOTE_MINIMAL


class excel_tab(excel):
    delimiter = "\t"


class unix_dialect(Dialect):
    delimiter, quotechar, lineterminator = ",", '"', "\n"
    doublequote, skipinitialspace, quoting = True, False, QUOTE_ALL


register_dialect("excel", excel)
register_dialect("excel-tab", excel_tab)
register_dialect("unix", unix_dialect)


class DictReader:
    def __init__(self, f, fieldnames=None, restkey=None, restval=None, dialect="excel", *others, **settings):
        self._fieldnames, self.restkey, self.restval = fieldnames, restkey, restval
        self.reader = reader(f, dialect, *others, **settings)
        self.dialect, self.line_num = dialect, 0

    @property
    def fieldnames(self):
        if self._fieldnames is None:
            self._fieldnames = next(self.reader, None)
        self.line_num = self.reader.line_num
        return self._fieldnames

    @fieldnames.setter
    def fieldnames(self, names):
        self._fieldnames = names

    def __iter__(self):
        return self

    def __next__(self):
        if not self.line_num:
            # This reads the header.
            self.fieldnames
        values = next(self.reader)
        self.line_num = self.reader.line_num
        while not values:
            values = next(self.reader)
        names = self.fieldnames
        record = dict(zip(names, values))
        if len(values) > len(names):
            record[self.restkey] = values[len(names) :]
        elif len(values) < len(names):
            record.update(dict.fromkeys(names[len(values) :], self.restval))
        return record


class DictWriter:
    def __init__(self, f, fieldnames, restval="", extrasaction="raise", dialect="excel", *others, **settings):
        if extrasaction.lower() not in ("raise", "ignore"):
            raise ValueError(f"extrasaction ({extrasaction}) must be 'raise' or 'ignore'")
        self.fieldnames, self.restval, self.extrasaction = fieldnames, restval, extrasaction
        self.writer = writer(f, dialect, *others, **settings)

    def _values(self, record):
        if self.extrasaction == "raise":
            known = set(self.fieldnames)
            extras = [repr(key) for key in record.keys() if key not in known]
            if extras:
                raise ValueError("dict contains fields not in fieldnames: " + ", ".join(extras))
        return [record.get(name, self.restval) for name in self.fieldnames]

    def writeheader(self):
        return self.writerow({name: name for name in self.fieldnames})

    def writerow(self, rowdict):
        return self.writer.writerow(self._values(rowdict))

    def writerows(self, rowdicts):
        for record in rowdicts:
            self.writer.writerow(self._values(record))
