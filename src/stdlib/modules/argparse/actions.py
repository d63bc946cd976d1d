"""Command-line parsing: what each kind of argument does with its values."""

import sys as _sys

SUPPRESS = "==SUPPRESS=="
OPTIONAL, ZERO_OR_MORE, ONE_OR_MORE, REMAINDER, PARSER = "?", "*", "+", "...", "A..."


class ArgumentTypeError(Exception):
    pass


class ArgumentError(Exception):
    def __init__(self, argument, message):
        self.argument_name, self.message = argument and argument._title(), message
        super().__init__(f"argument {self.argument_name}: {message}" if self.argument_name else message)


class Namespace:
    def __init__(self, **attributes):
        for name, value in attributes.items():
            setattr(self, name, value)

    def __repr__(self):
        return "Namespace(" + ", ".join(f"{name}={value!r}" for name, value in self.__dict__.items()) + ")"

    def __eq__(self, other):
        return self.__dict__ == other.__dict__ if isinstance(other, Namespace) else NotImplemented

    def __contains__(self, name):
        return name in self.__dict__


class FileType:
    def __init__(self, mode="r", bufsize=-1, encoding=None, errors=None):
        self._settings = mode, bufsize, encoding, errors

    def __call__(self, path):
        mode = self._settings[0]
        if path == "-":
            stream = _sys.stdin if "r" in mode else _sys.stdout
            return stream.buffer if "b" in mode else stream
        try:
            return open(path, *self._settings)
        except OSError as error:
            raise ArgumentTypeError(f"can't open '{path}': {error}")


class Action:
    def __init__(
        self, option_strings, dest, nargs=None, const=None, default=None, type=None, choices=None, required=False,
        help=None, metavar=None,
    ):
        self.option_strings, self.dest, self.nargs, self.const = option_strings, dest, nargs, const
        self.default, self.type, self.choices, self.required = default, type, choices, required
        self.help, self.metavar = help, metavar

    def __call__(self, parser, namespace, values, option_string=None):
        raise NotImplementedError(".__call__() not defined")

    def format_usage(self):
        return self.option_strings[0]

    def _title(self):
        """What an error calls it."""
        names = ["/".join(self.option_strings), self.metavar, self.dest, self._choice_list()]
        return next((name for name in names if name and name != SUPPRESS), None)

    def _choice_list(self):
        return None if self.choices is None else "{" + ",".join(map(str, self.choices)) + "}"

    def _bounds(self):
        """The least and the most words that it takes."""
        many = _sys.maxsize
        bounds = {None: (1, 1), "?": (0, 1), "*": (0, many), "+": (1, many), REMAINDER: (0, many), PARSER: (1, many)}
        return bounds.get(self.nargs, (self.nargs, self.nargs))

    def _convert(self, word):
        try:
            return word if self.type is None else self.type(word)
        except ArgumentTypeError as error:
            raise ArgumentError(self, str(error))
        except (TypeError, ValueError):
            raise ArgumentError(self, f"invalid {getattr(self.type, '__name__', repr(self.type))} value: {word!r}")

    def _check(self, value):
        if self.choices is not None and value not in self.choices:
            raise ArgumentError(self, f"invalid choice: {value!r} (choose from {', '.join(map(repr, self.choices))})")
        return value

    def _value(self, words):
        """What it is called with, given its words."""
        if self.nargs == PARSER:
            return [self._check(words[0])] + words[1:]
        if self.nargs == REMAINDER:
            return [self._convert(word) for word in words]
        if words:
            values = [self._check(value) for value in [self._convert(word) for word in words]]
            return values[0] if self.nargs in (None, "?") else values
        if self.nargs == "?":
            fallback = self.const if self.option_strings else self.default
            is_text = isinstance(fallback, str) and fallback != SUPPRESS
            return self._check(self._convert(fallback)) if is_text else fallback
        if self.nargs == "*" and not self.option_strings:
            return self._check([] if self.default is None else self.default)
        return []


class _Builtin(Action):
    """An action that is asked for by name. `update` makes a new value from the old one and what was given."""

    def __call__(self, parser, namespace, values, option_string=None):
        given = self.const if self.nargs == 0 else values
        setattr(namespace, self.dest, self._update(getattr(namespace, self.dest, None), given))


def _replace(old, new):
    return new


def _append(old, new):
    return [*(old or ()), new]


_BUILTINS = {
    "store": (_replace, {}),
    "store_const": (_replace, {"nargs": 0}),
    "store_true": (_replace, {"nargs": 0, "const": True, "default": False}),
    "store_false": (_replace, {"nargs": 0, "const": False, "default": True}),
    "append": (_append, {}),
    "append_const": (_append, {"nargs": 0}),
    "extend": (lambda old, new: [*(old or ()), *new], {}),
    "count": (lambda old, new: (old or 0) + 1, {"nargs": 0}),
}


class _Help(Action):
    def __init__(self, option_strings, dest, default=SUPPRESS, help=None):
        super().__init__(option_strings, dest, nargs=0, default=default, help=help)

    def __call__(self, parser, namespace, values, option_string=None):
        parser.print_help()
        parser.exit()


class _Version(_Help):
    def __init__(self, option_strings, dest, version="", help="show program's version number and exit"):
        super().__init__(option_strings, dest, help=help)
        self.version = version

    def __call__(self, parser, namespace, values, option_string=None):
        print(parser._formatter()._paragraph(self.version, 0))
        parser.exit()


class BooleanOptionalAction(Action):
    def __init__(self, option_strings, dest, **settings):
        names = []
        for name in option_strings:
            names += [name, "--no-" + name[2:]] if name.startswith("--") else [name]
        super().__init__(names, dest, nargs=0, **settings)

    def __call__(self, parser, namespace, values, option_string=None):
        setattr(namespace, self.dest, not option_string.startswith("--no-"))

    def format_usage(self):
        return " | ".join(self.option_strings)


class _Commands(Action):
    """What `add_subparsers` gives."""

    def __init__(self, prog, parser_class, dest=SUPPRESS, **settings):
        super().__init__([], dest, nargs=PARSER, choices={}, **settings)
        self._prog, self._parser_class, self._entries = prog, parser_class, []

    def add_parser(self, name, *, aliases=(), prog=None, **settings):
        if "help" in settings:
            shown = f"{name} ({', '.join(aliases)})" if aliases else name
            self._entries.append(Action([], name, metavar=shown, help=settings.pop("help")))
        parser = self._parser_class(prog=prog or f"{self._prog} {name}", **settings)
        self.choices.update(dict.fromkeys([name, *aliases], parser))
        return parser

    def __call__(self, parser, namespace, values, option_string=None):
        if self.dest != SUPPRESS:
            setattr(namespace, self.dest, values[0])
        found, parser._left_by_command = self.choices[values[0]].parse_known_args(values[1:])
        for name, value in found.__dict__.items():
            setattr(namespace, name, value)


def _make_action(kind, settings):
    kind = {"help": _Help, "version": _Version, None: "store"}.get(kind, kind)
    if not isinstance(kind, str):
        return kind(**settings)
    if kind not in _BUILTINS:
        raise ValueError(f'unknown action "{kind}"')
    update, presets = _BUILTINS[kind]
    action = _Builtin(**{**presets, **settings})
    action._update = update
    return action


