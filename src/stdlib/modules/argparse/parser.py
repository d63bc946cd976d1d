# Declaring arguments, and matching a command line to them.


class _Group:
    """A section of the help page, or a set of arguments that exclude each other."""

    def __init__(self, owner, title=None, description=None, required=None):
        self._owner, self.title, self.description, self.required = owner, title, description, required
        self._parser = getattr(owner, "_parser", owner)
        self._members = []

    def add_argument(self, *names, **settings):
        return self._add(self._parser._declare(names, settings))

    def add_mutually_exclusive_group(self, required=False):
        self._parser._exclusive_groups.append(_Group(self, required=bool(required)))
        return self._parser._exclusive_groups[-1]

    def set_defaults(self, **defaults):
        self._parser.set_defaults(**defaults)

    def _add(self, action):
        if self.required is None:
            self._parser._register(action)
        elif action.required:
            raise ValueError("mutually exclusive arguments must be optional")
        else:
            self._owner._add(action)
        self._members.append(action)
        return action


def _is_negative_number(word):
    return word[:1] == "-" and word[1:].replace(".", "", 1).isdigit() and word[-1] != "."


class ArgumentParser:
    def __init__(
        self, prog=None, usage=None, description=None, epilog=None, parents=(), formatter_class=HelpFormatter,
        prefix_chars="-", fromfile_prefix_chars=None, argument_default=None, conflict_handler="error", add_help=True,
        allow_abbrev=True, exit_on_error=True,
    ):
        if fromfile_prefix_chars or conflict_handler != "error":
            _unsupported("the fromfile_prefix_chars and conflict_handler of an ArgumentParser")
        self.prog = _sys.argv[0].rpartition("/")[2] if prog is None else prog
        self.usage, self.description, self.epilog, self.formatter_class = usage, description, epilog, formatter_class
        self.prefix_chars, self.argument_default = prefix_chars, argument_default
        self.allow_abbrev, self.exit_on_error = allow_abbrev, exit_on_error
        self._actions, self._options, self._defaults, self._exclusive_groups = [], {}, {}, []
        self._groups = [_Group(self, "positional arguments"), _Group(self, "options")]
        self._positionals, self._optionals = self._groups
        if add_help:
            dash = "-" if "-" in prefix_chars else prefix_chars[0]
            self.add_argument(dash + "h", dash * 2 + "help", action="help", help="show this help message and exit")
        for parent in parents:
            self._inherit(parent)

    def _inherit(self, parent):
        sections = {}
        for group in parent._groups:
            namesakes = [own for own in self._groups if own.title == group.title]
            section = namesakes[0] if namesakes else self.add_argument_group(group.title, group.description)
            sections.update(dict.fromkeys(group._members, section))
        for action in parent._actions:
            sections[action]._add(action)
        self._exclusive_groups += parent._exclusive_groups
        self._defaults.update(parent._defaults)

    def _declare(self, names, settings):
        if names and (len(names) > 1 or names[0][0] in self.prefix_chars):
            for name in names:
                if name[0] not in self.prefix_chars:
                    rule = f"must start with a character {self.prefix_chars!r}"
                    raise ValueError(f"invalid option string {name!r}: {rule}")
            longest = next((name for name in names if name[1:2] == name[0]), names[0])
            settings["dest"] = settings.get("dest") or longest.lstrip(self.prefix_chars).replace("-", "_")
            settings["option_strings"] = list(names)
        elif names and "dest" in settings:
            raise ValueError("dest supplied twice for positional argument")
        elif "required" in settings:
            raise TypeError("'required' is an invalid argument for positionals")
        else:
            nargs = settings.get("nargs")
            is_required = nargs != "?" and (nargs != "*" or "default" not in settings)
            settings.update(dest=names[0] if names else settings["dest"], option_strings=[], required=is_required)
        kind, inherited = settings.pop("action", None), self._defaults.get(settings["dest"], self.argument_default)
        if inherited is not None and kind not in ("help", "version"):
            settings.setdefault("default", inherited)
        action = _make_action(kind, settings)
        if not isinstance(action._bounds()[0], int):
            raise ValueError("invalid nargs value")
        if action.type is not None and not callable(action.type):
            raise ValueError(f"{action.type!r} is not callable")
        return action

    def _register(self, action):
        taken = [name for name in action.option_strings if name in self._options]
        if taken:
            raise ArgumentError(action, f"conflicting option string{'s' * (len(taken) > 1)}: {', '.join(taken)}")
        self._actions.append(action)
        self._options.update(dict.fromkeys(action.option_strings, action))

    def _add(self, action):
        return (self._optionals if action.option_strings else self._positionals)._add(action)

    def add_argument(self, *names, **settings):
        return self._add(self._declare(names, settings))

    def add_argument_group(self, title=None, description=None):
        self._groups.append(_Group(self, title, description))
        return self._groups[-1]

    def add_mutually_exclusive_group(self, required=False):
        self._exclusive_groups.append(_Group(self, required=bool(required)))
        return self._exclusive_groups[-1]

    def add_subparsers(self, *, title=None, description=None, prog=None, parser_class=None, **settings):
        section = self.add_argument_group(title or "subcommands", description) if title or description else self
        prog = prog or self._formatter()._usage(self.usage, self._positional_actions(), []).removeprefix("usage: ")
        return section._add(_Commands(prog, parser_class or type(self), **settings))

    def _positional_actions(self):
        return [action for action in self._actions if not action.option_strings]

    def set_defaults(self, **defaults):
        self._defaults.update(defaults)
        for action in self._actions:
            action.default = defaults.get(action.dest, action.default)

    def get_default(self, dest):
        declared = (action.default for action in self._actions if action.dest == dest and action.default is not None)
        return next(declared, self._defaults.get(dest))

    def parse_args(self, args=None, namespace=None):
        namespace, extras = self.parse_known_args(args, namespace)
        if extras:
            self.error("unrecognized arguments: " + " ".join(extras))
        return namespace

    def parse_known_args(self, args=None, namespace=None):
        namespace = Namespace() if namespace is None else namespace
        for name, value in [(action.dest, action.default) for action in self._actions] + list(self._defaults.items()):
            if name is not SUPPRESS and value is not SUPPRESS and not hasattr(namespace, name):
                setattr(namespace, name, value)
        self._left_by_command = []
        try:
            extras = _Reading(self, list(_sys.argv[1:] if args is None else args), namespace).run()
        except ArgumentError as error:
            if not self.exit_on_error:
                raise
            self.error(str(error))
        return namespace, extras + self._left_by_command

    def parse_intermixed_args(self, args=None, namespace=None):
        _unsupported("ArgumentParser.parse_intermixed_args")

    parse_known_intermixed_args = parse_intermixed_args

    def _formatter(self):
        return self.formatter_class(prog=self.prog)

    def format_usage(self):
        usage = self._formatter()._usage(self.usage, self._actions, self._exclusive_groups)
        return usage and usage.rstrip("\n") + "\n"

    def format_help(self):
        return self._formatter()._page(self)

    def print_usage(self, file=None):
        print(self.format_usage(), end="", file=file)

    def print_help(self, file=None):
        print(self.format_help(), end="", file=file)

    def exit(self, status=0, message=None):
        print(message or "", end="", file=_sys.stderr)
        _sys.exit(status)

    def error(self, message):
        self.print_usage(_sys.stderr)
        self.exit(2, f"{self.prog}: error: {message}\n")


class _Reading:
    """One pass over a command line."""

    def __init__(self, parser, words, namespace):
        self.parser, self.words, self.namespace = parser, words, namespace
        self.separator = words.index("--") if "--" in words else len(words)
        # For each word: None for a value, else the option's name and the text attached to it.
        self.options = [self.classify(word) if index < self.separator else None for index, word in enumerate(words)]
        self.waiting = parser._positional_actions()
        self.position, self.extras, self.seen, self.given = 0, [], set(), set()

    def classify(self, word):
        parser, known = self.parser, self.parser._options
        name, equals, attached = word.partition("=")
        if word in known:
            return word, None
        if len(word) < 2 or word[0] not in parser.prefix_chars:
            return None
        if name in known:
            return name, attached
        if word[1] not in parser.prefix_chars:
            matches = [(o, word[2:] if o == word[:2] else None) for o in known if o == word[:2] or o.startswith(word)]
        else:
            matches = [(o, attached if equals else None) for o in known if parser.allow_abbrev and o.startswith(name)]
        if len(matches) > 1:
            parser.error(f"ambiguous option: {word} could match {', '.join(option for option, _ in matches)}")
        is_number = _is_negative_number(word) and not any(map(_is_negative_number, known))
        return matches[0] if matches else None if is_number or " " in word else (word, None)

    def run(self):
        while self.position < len(self.words):
            if self.options[self.position]:
                self.take_option()
            else:
                self.take_positionals()
                end = self.end_of_values()
                self.extras += self.words[self.position : end]
                self.position = end
        self.take_positionals()
        self.finish()
        return self.extras

    def end_of_values(self):
        later = range(self.position, len(self.words))
        return next((index for index in later if self.options[index]), len(self.words))

    def take(self, count):
        """The next words. The separator is dropped wherever it touches them."""
        start = self.position
        self.position += count + (start <= self.separator <= start + count and self.separator < len(self.words))
        return [self.words[index] for index in range(start, self.position) if index != self.separator]

    def take_rest(self):
        start, self.position = self.position, len(self.words)
        return self.words[start:]

    def take_positionals(self):
        end = self.end_of_values()
        spare, served = end - self.position - (self.position <= self.separator < end), []
        while self.waiting and self.waiting[0]._bounds()[0] <= spare:
            served.append(self.waiting.pop(0))
            spare -= served[-1]._bounds()[0]
        for action in served:
            least, most = action._bounds()
            count = min(most, least + spare)
            spare -= count - least
            self.apply(action, self.take_rest() if action.nargs in (REMAINDER, PARSER) else self.take(count))

    def take_option(self):
        known, flags = self.parser._options, []
        name, attached = self.options[self.position]
        self.position += 1
        if name not in known:
            return self.extras.append(name)
        while attached is not None and known[name].nargs == 0:
            if name[1] == name[0] or name[0] + attached[:1] not in known:
                raise ArgumentError(known[name], f"ignored explicit argument {attached!r}")
            flags.append(name)
            name, attached = name[0] + attached[0], attached[1:] or None
        action = known[name]
        least, most = action._bounds()
        count = 1 if attached is not None else min(most, min(self.end_of_values(), self.separator) - self.position)
        if count < least:
            wanted = {None: "one argument", "+": "at least one argument", 1: "1 argument"}
            raise ArgumentError(action, "expected " + wanted.get(action.nargs, f"{action.nargs} arguments"))
        if attached is not None:
            words = [attached]
        elif action.nargs == REMAINDER:
            words = self.take_rest()
        else:
            words, self.position = self.words[self.position :][:count], self.position + count
        for flag in flags:
            self.apply(known[flag], [], flag)
        self.apply(action, words, name)

    def apply(self, action, words, name=None):
        self.seen.add(action)
        value = action._value(words)
        if value is not action.default:
            self.given.add(action)
            for group in self.parser._exclusive_groups:
                rivals = [other for other in group._members if other is not action and other in self.given]
                if rivals and action in group._members:
                    raise ArgumentError(action, f"not allowed with argument {rivals[0]._title()}")
        if value is not SUPPRESS:
            action(self.parser, self.namespace, value, name)

    def finish(self):
        absent = [action for action in self.parser._actions if action not in self.seen]
        for action in absent:
            is_untouched = getattr(self.namespace, action.dest, None) is action.default
            if isinstance(action.default, str) and is_untouched and not action.required:
                setattr(self.namespace, action.dest, action._convert(action.default))
        missing = [action._title() for action in absent if action.required]
        if missing:
            self.parser.error("the following arguments are required: " + ", ".join(missing))
        for group in self.parser._exclusive_groups:
            if group.required and self.given.isdisjoint(group._members):
                names = [action._title() for action in group._members if action.help != SUPPRESS]
                self.parser.error(f"one of the arguments {' '.join(names)} is required")
