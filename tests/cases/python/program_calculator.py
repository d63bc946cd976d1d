"""A tokenizer, a precedence-climbing parser and an evaluator."""
import math
import operator
from collections import namedtuple

Token = namedtuple("Token", "kind text pos")
OPERATORS = {"+": (1, operator.add), "-": (1, operator.sub), "*": (2, operator.mul), "/": (2, operator.truediv),
             "%": (2, operator.mod), "^": (3, operator.pow)}


def tokenize(src):
    i = 0
    while i < len(src):
        j = i + 1
        if src[i].isalnum():
            while src[j:j + 1].isalnum() or src.startswith(".", j):
                j += 1
            yield Token("num" if src[i].isdigit() else "name", src[i:j], i)
        elif not src[i].isspace():
            yield Token("op", src[i], i)
        i = j
    yield Token("end", "", i)


class Parser:
    def __init__(self, src):
        self.__tokens = tokenize(src)
        self.token = next(self.__tokens)

    def advance(self):
        old, self.token = self.token, next(self.__tokens, None)
        return old

    def atom(self):
        match self.advance():
            case Token("num", text, _):
                return float(text) if "." in text else int(text)
            case Token(kind="name", text=name):
                return ["call", name, self.atom()]
            case (_, "-", _):
                return ["-", 0, self.expression(3)]
            case (_, "(", _):
                inner = self.expression()
                self.advance()
                return inner
            case other:
                raise SyntaxError(f"unexpected {other}")

    def expression(self, level=1):
        left = self.atom()
        while OPERATORS.get(self.token.text, (0,))[0] >= level:
            op = self.advance().text
            left = [op, left, self.expression(OPERATORS[op][0] + (op != "^"))]
        return left


def evaluate(tree):
    match tree:
        case int() | float():
            return tree
        case ["call", name, arg]:
            return getattr(math, name)(evaluate(arg))
        case [op, *args] if op in OPERATORS:
            return OPERATORS[op][1](*map(evaluate, args))


for line in ["1 + 2 * 3", "2 ^ 3 ^ 4", "-(4.5 - 1) % 2", "sqrt(2) / 2", "1 / (2 - 2)", "sqrt(-1)", "3 + * 4", "1x"]:
    try:
        result = evaluate(Parser(line).expression())
    except (ArithmeticError, ValueError, SyntaxError) as exc:
        result = f"{type(exc).__name__}: {exc}"
    print(line.ljust(16, "."), result)
