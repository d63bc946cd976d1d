# Usage lines and help pages.


def _pieces(word):
    """Splits a word where a line may break: after a hyphen between letters, and around a dash."""
    start = 0
    for index in range(1, len(word)):
        before, after = word[:index], word[index:]
        letters_before, letters_after = before[-3:-1], after[:3].replace("-", "", 1)[:2]
        is_hyphen = before[-1] == "-" and after[0] != "-" and len(letters_after) == 2 and letters_after.isalpha()
        is_hyphen = is_hyphen and len(letters_before) == 2 and before[-2].isalpha()
        is_hyphen = is_hyphen and (before[-3].isalpha() or (before[-3] == "-" and before[-4:-3].isalpha()))
        head, tail = before.rstrip("-"), after.lstrip("-")
        is_dash = len(word) - len(head) - len(tail) > 1 and head[-1:].isalnum() and tail[:1].isalnum()
        if is_hyphen or (is_dash and (head == before or tail == after)):
            yield word[start:index]
            start = index
    yield word[start:]


def _wrap(text, width):
    lines, line = [], ""
    for word in text.split():
        gap = " " if line else ""
        for piece in _pieces(word):
            while len(line + gap + piece) > width:
                room = width - len(line + gap) if len(piece) > width else 0
                if room > 0 and piece[:room].rpartition("-")[0].strip("-"):
                    room = piece.rindex("-", 0, room) + 1
                lines.append(line + gap + piece[:room] if room > 0 else line)
                line, gap, piece = "", "", piece[max(room, 0) :]
            line, gap = line + gap + piece, ""
    return lines + [line] if line else lines


def _usage_words(text):
    """Splits at spaces, but not within brackets."""
    words, closing = [], None
    for word in text.split():
        if closing:
            words[-1] += " " + word
        else:
            words.append(word)
            closing = {"[": "]", "(": ")"}.get(word[0])
        if word[-1] == closing:
            closing = None
    return words


class HelpFormatter:
    def __init__(self, prog, indent_increment=2, max_help_position=24, width=None):
        self._prog, self._step, self._width = prog, indent_increment, width or 78
        self._widest_column = min(max_help_position, max(self._width - 20, 2 * indent_increment))

    def _description_lines(self, text, width):
        return _wrap(text, width)

    def _split_lines(self, text, width):
        return _wrap(text, width)

    def _get_help_string(self, action):
        return action.help

    def _placeholder(self, action):
        return action.dest.upper() if action.option_strings else action.dest

    def _paragraph(self, text, indent):
        text = text % {"prog": self._prog} if "%(prog)" in text else text
        return "\n".join(" " * indent + line for line in self._description_lines(text, max(self._width - indent, 11)))

    def _names(self, action):
        """What stands for each of the values of an action."""
        name = action.metavar or action._choice_list() or self._placeholder(action)
        return list(name) if isinstance(name, tuple) else [name] * max(2, action._bounds()[0])

    def _operands(self, action):
        names = self._names(action)
        if isinstance(action.nargs, int):
            return " ".join(names[: action.nargs])
        if action.nargs == "*" and isinstance(action.metavar, tuple) and len(names) == 2:
            return "[{} [{} ...]]".format(*names)
        shapes = {None: "{}", "?": "[{}]", "*": "[{} ...]", "+": "{} [{} ...]", REMAINDER: "...", PARSER: "{} ..."}
        return shapes[action.nargs].format(*names)

    def _synopsis(self, action, is_grouped):
        if not action.option_strings:
            text = self._operands(action)
            return text[1:-1] if is_grouped and text[0] == "[" else text
        text = action.format_usage() if action.nargs == 0 else f"{action.option_strings[0]} {self._operands(action)}"
        return text if action.required or is_grouped else f"[{text}]"

    def _synopses(self, actions, exclusive_groups):
        parts, index = [], 0
        while index < len(actions):
            adjacent = [g for g in exclusive_groups if g._members and g._members == actions[index:][: len(g._members)]]
            members = adjacent[0]._members if adjacent else [actions[index]]
            shown = [self._synopsis(action, bool(adjacent)) for action in members if action.help != SUPPRESS]
            if adjacent and shown and not adjacent[0].required:
                parts.append("[" + " | ".join(shown) + "]")
            elif len(shown) > 1:
                parts.append("(" + " | ".join(shown) + ")")
            else:
                parts += shown
            index += len(members)
        return parts

    def _flow(self, words, indent):
        lines = []
        for word in words:
            if lines and len(lines[-1]) + 1 + len(word) <= self._width:
                lines[-1] += " " + word
            else:
                lines.append(" " * indent + word)
        return lines

    def _usage(self, usage, actions, exclusive_groups):
        if usage is not None:
            return "" if usage == SUPPRESS else "usage: " + usage % {"prog": self._prog}
        options = [action for action in actions if action.option_strings]
        positionals = [action for action in actions if not action.option_strings]
        head = "usage: " + self._prog
        line = " ".join([head] + self._synopses(options + positionals, exclusive_groups))
        if len(line) <= self._width:
            return line
        halves = [" ".join(self._synopses(half, exclusive_groups)) for half in (options, positionals)]
        first, second = map(_usage_words, halves)
        if len(head) > 0.75 * self._width:
            lines = self._flow(first + second, 7)
            return "\n".join([head] + (self._flow(first, 7) + self._flow(second, 7) if len(lines) > 1 else lines))
        lines = self._flow(first, len(head) + 1) + self._flow(second, len(head) + 1)
        return head + "\n".join(lines)[len(head) :]

    def _heading(self, action):
        if not action.option_strings:
            return self._names(action)[0]
        operands = "" if action.nargs == 0 else " " + self._operands(action)
        return ", ".join(name + operands for name in action.option_strings)

    def _explanation(self, action):
        facts = {name: value for name, value in action.__dict__.items() if value is not SUPPRESS}
        facts = {name: getattr(value, "__name__", value) for name, value in facts.items()}
        if action.choices is not None:
            facts["choices"] = ", ".join(map(str, action.choices))
        return self._get_help_string(action) % dict(facts, prog=self._prog)

    def _entry(self, action, indent, column):
        heading = " " * indent + self._heading(action)
        if not action.help or not action.help.strip():
            return [heading]
        wrapped = self._split_lines(self._explanation(action), max(self._width - column, 11))
        lines = [" " * column + line for line in wrapped]
        return [heading] + lines if len(heading) + 2 > column else [heading + lines[0][len(heading) :]] + lines[1:]

    def _page(self, parser):
        def rows(group):
            for action in group._members:
                if action.help != SUPPRESS:
                    yield action, self._step
                    yield from ((entry, 2 * self._step) for entry in getattr(action, "_entries", ()))

        widths = [len(self._heading(action)) for group in parser._groups for action, _ in rows(group)]
        column = min(max(widths, default=0) + self._step + 2, self._widest_column)
        blocks = [self._usage(parser.usage, parser._actions, parser._exclusive_groups)]
        blocks.append(self._paragraph(parser.description or "", 0))
        for group in parser._groups:
            lines = [self._paragraph(group.description, self._step), ""] if group.description else []
            lines += [line for action, indent in rows(group) for line in self._entry(action, indent, column)]
            if lines:
                blocks.append("\n".join([group.title + ":"] + lines if group.title else lines))
        page = "\n\n".join(blocks + [self._paragraph(parser.epilog or "", 0)])
        while "\n\n\n" in page:
            page = page.replace("\n\n\n", "\n\n")
        return page.strip("\n") + "\n"


class RawDescriptionHelpFormatter(HelpFormatter):
    def _description_lines(self, text, width):
        return text.splitlines()


class RawTextHelpFormatter(RawDescriptionHelpFormatter):
    def _split_lines(self, text, width):
        return text.splitlines()


class ArgumentDefaultsHelpFormatter(HelpFormatter):
    def _get_help_string(self, action):
        can_be_absent = action.option_strings or action.nargs in ("?", "*")
        mentions = can_be_absent and action.default is not SUPPRESS and "%(default)" not in action.help
        return action.help + " (default: %(default)s)" if mentions else action.help


class MetavarTypeHelpFormatter(HelpFormatter):
    def _placeholder(self, action):
        return action.type.__name__


