"""Programs whose loops read and write items, which is what the JIT compiles.

A kernel is called three times, perhaps with other dtypes, strides and lengths, and on arrays that share memory.
"""

import random
import re

import operands

SCALAR_TYPES = ["float64", "float32", "int64", "int32", "uint8", "int8", "uint64", "bool_"]
STARTS = ["0", "0.0", "1", "0.5", "np.float32(1)", "np.int64(3)", "np.float64(0)", "np.inf"]
COLUMNS = 4


class Kernel:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.is_whole = rng.random() < 0.35
        self.dtypes = operands.INTEGERS + ["i8"] * 6 if self.is_whole else ["f8"] * 10 + ["f4", "f4", "i8", "c16"]
        if rng.random() < 0.2:
            self.dtypes = operands.DTYPES
        self.is_transcendental = rng.random() < 0.12
        self.a, self.b, self.m = (rng.choice([name, name, f"G{name}", f"box.{name}"]) for name in "abm")
        self.extras: list[str] = []
        self.is_nested = False

    def item(self) -> str:
        rng = self.rng
        i = rng.choice(["i"] * 6 + ["i - 1", "-1 - i", "i // 2", "0", "-1", "order[i]", "n - 1 - i", "i + 1"])
        j = rng.choice(["j", "j", "j - 1"] if self.is_nested else ["0", "-1", f"i % {COLUMNS}"])
        return rng.choice([f"{self.a}[{i}]", f"{self.b}[{i}]", f"{self.m}[{i}, {j}]", f"{self.m}[{i}][{j}]"])

    def number(self) -> str:
        return self.rng.choice(
            ["1", "2", "3", "7", "i"] if self.is_whole else ["2", "0.5", "1e-3", "(-1.5)", "i", "1e30"]
        )

    def value(self, depth: int) -> str:
        rng = self.rng
        if depth == 0 or rng.random() < 0.15:
            return rng.choice([self.item(), self.item(), self.item(), self.number(), "s", "t", *self.extras])
        x, y, item = self.value(depth - 1), self.value(depth - 1), self.item()
        # One factor is a NumPy scalar or small, so that no Python integer grows without bound.
        common = [f"({x} + {y})", f"({x} - {y})", f"({item} * {x})", f"({x} * {self.number()})"]
        rare = [
            f"(-{x})",
            f"abs({x})",
            f"{rng.choice(['min', 'max', 'np.add', 'np.subtract'])}({x}, {y})",
            f"np.{rng.choice(['maximum', 'minimum'])}({x}, {rng.choice(['1', '2'])})",
            f"np.{rng.choice(['abs', 'square', 'sign', 'negative'])}({item})",
            f"({x} if {self.test(depth - 1)} else {y})",
            f"({x} {rng.choice(['//', '%'])} {rng.choice([item, self.number()])})",
            f"np.{rng.choice(SCALAR_TYPES)}({rng.choice(['i', f'({item} > 1)'])})",
            f"{rng.choice(['int', 'float', 'bool', 'round', 'math.floor', 'math.sqrt'])}({item})",
            rng.choice([f"len({self.a})", f"{self.m}.shape[1]", f"{self.b}.size", f"{self.m}.ndim"]),
            f"({item} > {self.number()})",
        ]
        if self.is_whole:
            common += [f"({x} {rng.choice('&|^')} {y})", f"({item} {rng.choice(['<<', '>>'])} {self.number()})"]
        else:
            common += [f"({x} / {y})", f"np.sqrt({rng.choice([item, f'abs({item})'])})"]
            rare += [f"np.floor({item})", f"{item}.real"]
        if self.is_transcendental:
            common += [f"np.{rng.choice(['exp', 'log', 'sin', 'tanh'])}({x})", f"({item} ** {self.number()})"]
        return rng.choice(common if rng.random() < 0.7 else rare)

    def test(self, depth: int) -> str:
        comparison = f"{self.value(depth)} {self.rng.choice(['<', '<=', '>', '==', '!='])} {self.value(0)}"
        return self.rng.choice([comparison] * 5 + [self.item(), f"np.isnan({self.item()})"])

    def statement(self, depth: int) -> list[str]:
        rng, roll = self.rng, self.rng.random()
        if roll < 0.12 and depth:
            return [f"if {self.test(1)}:", *self.block(depth - 1), "else:", *self.block(depth - 1)]
        if roll < 0.27 and depth and not self.is_nested:
            self.is_nested = True
            body = self.block(depth - 1)
            self.is_nested = False
            return [*(["s = 0.0"] if rng.random() < 0.3 else []), f"for j in range({self.m}.shape[1]):", *body]
        if roll < 0.31 and depth:
            return ["try:", *self.block(depth - 1), "except (ArithmeticError, IndexError):", "    t = 1"]
        if roll > 0.9:
            columns = rng.choices(range(COLUMNS), k=3)
            return [f"{self.m}[i, {j}] {rng.choice('+-')}= {rng.choice(['s', 't', self.value(1)])}" for j in columns]
        if roll < 0.38:
            rare = [
                f"{self.a}[i], {self.b}[i] = {self.b}[i], {self.a}[i]",
                f"if i == 9: {self.a} = {self.b}",
                f"if i == 11: {self.b}.flags.writeable = False",
                f"{self.m}[i] += {self.m}[i - 1]",
                f"row = {self.m}[i]; row[1] = row[0]; s = row[-1]",
                f"s = {self.a}[:i].sum()",
                f"if i % 7 == 6: show({self.value(1)}, match)",
            ]
            return [rng.choice(rare)]
        target = rng.choice([self.item(), self.item(), "s", "t"])
        return [f"{target} {rng.choice(['=', '=', '+=', '+=', '-='])} {self.value(rng.randint(1, 3))}"]

    def block(self, depth: int) -> list[str]:
        return [f"    {line}" for _ in range(self.rng.randint(1, 1 + depth)) for line in self.statement(depth)]

    def loop(self) -> list[str]:
        ranges = ["range(n)", "range(n)", "range(1, n - 1)", "range(n - 1, -1, -1)", f"range(len({self.a}) - 1)"]
        headers = [f"for i in {choice}:" for choice in [*ranges, "np.arange(n - 1)", "order"]]
        headers += [f"for i, x in enumerate({self.a}):", f"for i, x in zip(range(n - 1), {self.b}):"]
        header = self.rng.choice(headers)
        self.extras = ["x"] if ", x" in header else []
        return [header, *self.block(2)]

    def arrays(self) -> list[str]:
        rng, n = self.rng, self.rng.choice([0, 1, 5, 14, 14, 24, 24, 24])
        dtype, flavour = rng.choice(self.dtypes), rng.choice(["real", "real", "unit", "unit", "small", "edge"])

        def array(shape: operands.Shape) -> str:
            return operands.array(rng, dtype if rng.random() < 0.8 else rng.choice(self.dtypes), shape, flavour)

        b = rng.choice([array((n + 1,))] * 6 + ["a", "a[::-1]", "m[:, 1]", array((n // 2,))])
        return [f"n, a, m = {n}, {array((n + 1,))}, {array((n + 1, COLUMNS))}", f"b = {b}"]


def program(rng: random.Random) -> list[str]:
    kernel = Kernel(rng)
    lines = [
        "def kernel(a, b, m, box, order, n, s, t):",
        "    global Ga, Gb, Gm",
        "    Ga, Gb, Gm, box.a, box.b, box.m = a, b, m, a, b, m",
        *[f"    {line}" for line in kernel.loop()],
        "    show((s, t), match)",
    ]
    arrays, state = kernel.arrays(), rng.choice(["warn", "warn", "warn", "ignore", "raise"])
    call = f"kernel(a, b, m, Box(), np.arange(n)[::-1], n, {rng.choice(STARTS)}, {rng.choice(STARTS)})"
    for _ in range(3):
        lines += [*arrays, f"attempt(lambda: {call}, {state!r}, match)"]
        lines.append("show((a, b, m), match)")
        arrays = kernel.arrays() if rng.random() < 0.4 else arrays
    # Such programs are compared between the modes alone. In the rest, every bit must be NumPy's.
    text = "\n".join(lines)
    is_loose = kernel.is_transcendental or ("make('c" in text and re.search("sqrt|abs|sign|'edge'", text))
    return [f"match = {'*' if is_loose else '='!r}", *lines]
