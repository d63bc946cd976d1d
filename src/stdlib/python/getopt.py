"""Command-line options in the manner of C's `getopt`."""

__all__ = ["GetoptError", "error", "getopt", "gnu_getopt"]


class GetoptError(Exception):
    def __init__(self, msg, opt=""):
        super().__init__(msg, opt)
        self.msg, self.opt = msg, opt

    def __str__(self):
        return self.msg


error = GetoptError


def _long_option(word, rest, known):
    name, has_value, value = word.partition("=")
    fitting = [each for each in known if each in (name, name + "=")] or [each for each in known if each.startswith(name)]
    if not fitting:
        raise GetoptError(f"option --{name} not recognized", name)
    if len(fitting) > 1 and fitting[0].removesuffix("=") != name:
        raise GetoptError(f"option --{name} not a unique prefix", name)
    name, takes_value, _ = min(fitting).partition("=")
    if has_value and not takes_value:
        raise GetoptError(f"option --{name} must not have an argument", name)
    if takes_value and not has_value:
        if not rest:
            raise GetoptError(f"option --{name} requires argument", name)
        value = rest.pop(0)
    return "--" + name, value


def _short_options(word, rest, known):
    for after, letter in enumerate(word, 1):
        if letter == ":" or letter not in known:
            raise GetoptError(f"option -{letter} not recognized", letter)
        if letter + ":" in known:
            if after == len(word) and not rest:
                raise GetoptError(f"option -{letter} requires argument", letter)
            yield "-" + letter, word[after:] or rest.pop(0)
            return
        yield "-" + letter, ""


def _parse(args, short, long, stops_at_operand):
    options, operands, rest = [], [], list(args)
    while rest and not (operands and stops_at_operand) and (word := rest.pop(0)) != "--":
        if word.startswith("--"):
            options.append(_long_option(word[2:], rest, [long] if isinstance(long, str) else list(long)))
        elif word.startswith("-") and word != "-":
            options += _short_options(word[1:], rest, short)
        else:
            operands.append(word)
    return options, operands + rest


def getopt(args, shortopts, longopts=()):
    return _parse(args, shortopts, longopts, True)


def gnu_getopt(args, shortopts, longopts=()):
    return _parse(args, shortopts.removeprefix("+"), longopts, shortopts.startswith("+"))
