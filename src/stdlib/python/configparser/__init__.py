"""Reads and writes INI files."""

import os as _os
from collections.abc import MutableMapping as _MutableMapping
from configparser._errors import (
    MAX_INTERPOLATION_DEPTH, DuplicateOptionError, DuplicateSectionError, Error, InterpolationDepthError,
    InterpolationError, InterpolationMissingOptionError, InterpolationSyntaxError, MissingSectionHeaderError,
    NoOptionError, NoSectionError, ParsingError,
)
from configparser._interpolation import BasicInterpolation, ExtendedInterpolation, Interpolation
from functools import partial as _partial
from io import StringIO as _StringIO

DEFAULTSECT = "DEFAULT"
_UNSET = object()


def __getattr__(name):
    if name in ("ConverterMapping", "LegacyInterpolation", "SafeConfigParser"):
        _unsupported(f"configparser.{name}")
    raise AttributeError(f"module 'configparser' has no attribute {name!r}")


class RawConfigParser(_MutableMapping):
    BOOLEAN_STATES = dict.fromkeys(["1", "yes", "true", "on"], True) | dict.fromkeys(["0", "no", "false", "off"], False)
    _DEFAULT_INTERPOLATION = Interpolation()

    def __init__(self, defaults=None, dict_type=dict, allow_no_value=False, *, delimiters=("=", ":"),
                 comment_prefixes=("#", ";"), inline_comment_prefixes=None, strict=True, empty_lines_in_values=True,
                 default_section=DEFAULTSECT, interpolation=_UNSET, converters=None):
        self._dict, self._sections, self._defaults = dict_type, dict_type(), dict_type()
        self._delimiters, self._comments = tuple(delimiters), tuple(comment_prefixes or ())
        self._inline_comments = tuple(inline_comment_prefixes or ())
        self._allow_no_value, self._strict, self._keeps_empty_lines = allow_no_value, strict, empty_lines_in_values
        self.default_section = default_section
        self._interpolation = self._DEFAULT_INTERPOLATION if interpolation is _UNSET else interpolation or Interpolation()
        if not isinstance(self._interpolation, Interpolation):
            raise TypeError(f"interpolation= must be None or an instance of Interpolation; got an object of type {type(interpolation)}")
        for name, convert in (converters or {}).items():
            setattr(self, "get" + name, _partial(self._converted, convert))
        for key, value in (defaults or {}).items():
            self._defaults[self.optionxform(key)] = self._default_value(value)

    def __getattr__(self, name):
        if name in ("converters", "readfp", "SECTCRE", "OPTCRE"):
            _unsupported(f"the {name} of a ConfigParser")
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def _default_value(self, value):
        return value

    def _own(self, section):
        if section == self.default_section:
            return self._defaults
        if section not in self._sections:
            raise NoSectionError(section)
        return self._sections[section]

    def optionxform(self, optionstr):
        return optionstr.lower()

    def defaults(self):
        return self._defaults

    def sections(self):
        return list(self._sections)

    def has_section(self, section):
        return section in self._sections

    def add_section(self, section):
        if section == self.default_section:
            raise ValueError(f"Invalid section name: {section!r}")
        if section in self._sections:
            raise DuplicateSectionError(section)
        self._sections[section] = self._dict()

    def remove_section(self, section):
        return self._sections.pop(section, None) is not None

    def options(self, section):
        if section not in self._sections:
            raise NoSectionError(section)
        return list({**self._sections[section], **self._defaults})

    def has_option(self, section, option):
        section, option = section or self.default_section, self.optionxform(option)
        return section in self and (option in self._own(section) or option in self._defaults)

    def remove_option(self, section, option):
        return self._own(section or self.default_section).pop(self.optionxform(option), _UNSET) is not _UNSET

    def set(self, section, option, value=None):
        if value:
            value = self._interpolation.before_set(self, section, option, value)
        self._own(section or self.default_section)[self.optionxform(option)] = value

    def _visible(self, section, vars):
        given = {self.optionxform(key): value if value is None else str(value) for key, value in (vars or {}).items()}
        return {**self._defaults, **self._own(section), **given}

    def get(self, section, option, *, raw=False, vars=None, fallback=_UNSET):
        if fallback is not _UNSET and section not in self:
            return fallback
        values, option = self._visible(section, vars), self.optionxform(option)
        if option not in values:
            if fallback is _UNSET:
                raise NoOptionError(option, section)
            return fallback
        value = values[option]
        return value if raw or value is None else self._interpolation.before_get(self, section, option, value, values)

    def _converted(self, convert, section, option, *, fallback=_UNSET, **options):
        try:
            text = self.get(section, option, **options)
        except (NoSectionError, NoOptionError):
            if fallback is _UNSET:
                raise
            return fallback
        return convert(text)

    def _boolean(self, text):
        if text.lower() not in self.BOOLEAN_STATES:
            raise ValueError(f"Not a boolean: {text}")
        return self.BOOLEAN_STATES[text.lower()]

    def getint(self, section, option, **options):
        return self._converted(int, section, option, **options)

    def getfloat(self, section, option, **options):
        return self._converted(float, section, option, **options)

    def getboolean(self, section, option, **options):
        return self._converted(self._boolean, section, option, **options)

    def items(self, section=_UNSET, raw=False, vars=None):
        if section is _UNSET:
            return super().items()
        return [(key, self.get(section, key, raw=raw, vars=vars)) for key in self._visible(section, None)]

    def read(self, filenames, encoding=None):
        found = []
        for name in [filenames] if isinstance(filenames, (str, bytes)) or hasattr(filenames, "__fspath__") else filenames:
            try:
                with open(name, encoding=encoding) as file:
                    self.read_file(file, name)
            except OSError:
                continue
            found.append(_os.fspath(name))
        return found

    def read_string(self, string, source="<string>"):
        self.read_file(_StringIO(string), source)

    def read_dict(self, dictionary, source="<dict>"):
        seen = set()
        for section, options in dictionary.items():
            section = str(section)
            if section not in self:
                self.add_section(section)
            self._check_new(seen, source, None, section)
            for key, value in options.items():
                key = self.optionxform(str(key))
                self._check_new(seen, source, None, section, key)
                self.set(section, key, value if value is None else str(value))

    def _check_new(self, seen, source, lineno, *place):
        if self._strict and place in seen and place != (self.default_section,):
            raise (DuplicateSectionError if len(place) == 1 else DuplicateOptionError)(*place, source, lineno)
        seen.add(place)

    def _uncommented(self, line):
        if line.strip().startswith(self._comments):
            return ""
        for start in range(len(line) if self._inline_comments else 0):
            if line.startswith(self._inline_comments, start) and line[max(start - 1, 0) : start].strip() == "":
                return line[:start]
        return line

    def _split_option(self, text):
        marks = [mark for mark in self._delimiters if mark in text]
        if not marks:
            return text if self._allow_no_value else "", None
        key, _, value = text.partition(min(marks, key=text.index))
        return key.rstrip(), [value.strip()]

    def read_file(self, f, source=None):
        if "SECTCRE" in vars(self) or hasattr(type(self), "SECTCRE"):
            _unsupported("the SECTCRE of a ConfigParser")
        source = getattr(f, "name", "<???>") if source is None else source
        seen, found, problems = set(), {}, ParsingError(source)
        # The lines so far of the value that a line indented beyond `margin` would continue.
        section, lines, margin = None, None, 0
        for lineno, line in enumerate(f, 1):
            text, indent = self._uncommented(line).strip(), len(line) - len(line.lstrip())
            if not text:
                if not self._keeps_empty_lines:
                    lines = None
                elif lines is not None and not line.strip():
                    lines.append("")
            elif lines is not None and indent > margin:
                lines.append(text)
            elif text[0] == "[" and text.rfind("]") > 1:
                section, lines = text[1 : text.rfind("]")], None
                self._check_new(seen, source, lineno, section)
                if section not in self:
                    self.add_section(section)
            elif section is None:
                raise MissingSectionHeaderError(source, lineno, line)
            else:
                (key, lines), margin = self._split_option(text), indent
                if key:
                    key = self.optionxform(key)
                    self._check_new(seen, source, lineno, section, key)
                    found[section, key] = lines
                else:
                    problems.append(lineno, repr(line))
        for (section, key), lines in found.items():
            self._own(section)[key] = self._interpolation.before_read(self, section, key, lines and "\n".join(lines).rstrip())
        if problems.errors:
            raise problems

    def write(self, fp, space_around_delimiters=True):
        delimiter = f" {self._delimiters[0]} " if space_around_delimiters else self._delimiters[0]
        for section in self if self._defaults else self._sections:
            fp.write(f"[{section}]\n")
            for key, value in self._own(section).items():
                value = self._interpolation.before_write(self, section, key, value)
                rest = "" if value is None and self._allow_no_value else delimiter + str(value).replace("\n", "\n\t")
                fp.write(f"{key}{rest}\n")
            fp.write("\n")

    def __getitem__(self, key):
        if key not in self:
            raise KeyError(key)
        return SectionProxy(self, key)

    def __setitem__(self, key, value):
        if isinstance(value, SectionProxy) and value.parser is self and value.name == key:
            return
        if key in self:
            self._own(key).clear()
        self.read_dict({key: value})

    def __delitem__(self, key):
        if key == self.default_section:
            raise ValueError("Cannot remove the default section.")
        if not self.remove_section(key):
            raise KeyError(key)

    def popitem(self):
        if not self._sections:
            raise KeyError
        section = next(iter(self._sections))
        return section, self.pop(section)

    def __contains__(self, key):
        return key == self.default_section or key in self._sections

    def __len__(self):
        return len(self._sections) + 1

    def __iter__(self):
        return iter([self.default_section, *self._sections])

    def _check_types(self, option, value):
        if not isinstance(option, str):
            raise TypeError("option keys must be strings")
        if not isinstance(value, str) and (value or not self._allow_no_value):
            raise TypeError("option values must be strings")


class ConfigParser(RawConfigParser):
    _DEFAULT_INTERPOLATION = BasicInterpolation()

    def _default_value(self, value):
        return value if value is None else str(value)

    def add_section(self, section):
        if not isinstance(section, str):
            raise TypeError("section names must be strings")
        super().add_section(section)

    def set(self, section, option, value=None):
        self._check_types(option, value)
        super().set(section, option, value)


class SectionProxy(_MutableMapping):
    def __init__(self, parser, name):
        self.parser, self.name = parser, name

    def __getattr__(self, name):
        """Each getter of the parser serves a section too."""
        if not name.startswith("get") or not hasattr(self.parser, name):
            raise AttributeError(f"'SectionProxy' object has no attribute {name!r}")
        getter = getattr(self.parser, name)
        return lambda option, fallback=None, **options: getter(self.name, option, fallback=fallback, **options)

    def get(self, option, fallback=None, **options):
        return self.parser.get(self.name, option, fallback=fallback, **options)

    def __getitem__(self, key):
        if key not in self:
            raise KeyError(key)
        return self.parser.get(self.name, key)

    def __setitem__(self, key, value):
        self.parser._check_types(key, value)
        self.parser.set(self.name, key, value)

    def __delitem__(self, key):
        if key not in self or not self.parser.remove_option(self.name, key):
            raise KeyError(key)

    def __contains__(self, key):
        return self.parser.has_option(self.name, key)

    def __iter__(self):
        is_default = self.name == self.parser.default_section
        return iter(list(self.parser.defaults()) if is_default else self.parser.options(self.name))

    def __len__(self):
        return sum(1 for _ in self)

    def __repr__(self):
        return f"<Section: {self.name}>"
