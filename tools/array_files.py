#!/usr/bin/env python3
"""Record how NumPy writes and reads files, for the array crate's tests, or compare many. Run it with NumPy 2.4.6.

A case is a function, the file's contents and keywords. Contents and strings are percent-encoded, and lists end each
item with `/`. Of a refusal only the fact is recorded, since our messages say more.
"""

import io
import itertools
import random
import re
import warnings
from collections.abc import Iterator
from urllib.parse import quote

from numpy_recording import DTYPES, Value, digest, main, np

NUMBERS = ["1", "0", "25", "7", "100", "3"]
ODD_FIELDS = [
    *["-4", "+5", "2.5", "-.5", "1.", "1e3", "1E-400", "1e400", "0.1", "65519.9", "300", "-0", "007", "16777217"],
    *["9223372036854775808", "-9223372036854775808", "18446744073709551616", "nan", "-NaN", "inf", "+Infinity"],
    *[
        "",
        " ",
        " 8 ",
        "\xa09",
        "\x1c2",
        "1_0",
        "1__0",
        "_1",
        "1_.5",
        "\u0664\u0662",
        "\U0001d7d9",
        "0x10",
        "1d3",
        "1e",
        ".",
        "-",
    ],
    *[
        "+-1",
        "NA",
        "x",
        "True",
        "false",
        " true",
        "1j",
        "j",
        "-j",
        "1+2j",
        "(1-2j)",
        "( 1e+2+3e-1j )",
        "1+-2j",
        "1++2j",
    ],
    *[
        "1-+2j",
        "1+J",
        "(1",
        "1+2",
        "1 +2j",
        "nan+infj",
        "()",
        '"6"',
        '"1"2',
        '"1,5"',
        '"3\n"',
        '""',
        '"1""',
        ' "4"',
        "\ufeff1",
    ],
]


def spell(value: Value) -> str:
    if isinstance(value, list):
        return "".join(f"{spell(item)}/" for item in value)
    return quote(value if isinstance(value, bytes) else str(value), safe="!\"#$&'()*+,:;<>?@[]{|}")


def random_array(rng: random.Random, dtype: Value, shape: tuple[int, ...]) -> Value:
    data = rng.randbytes(int(np.prod(shape)) * np.dtype(dtype).itemsize)
    return np.frombuffer(bytes(byte & 1 for byte in data) if dtype == "bool" else data, dtype).reshape(shape)


def binary_cases(rng: random.Random, is_recording: bool) -> Iterator[str]:
    shapes = [(), (0,), (1,), (3,), (2, 0, 3), (2, 2), (1, 2, 1, 2, 1), (0,) + (1,) * 13, (1,) * 64]
    forms = list(itertools.product(DTYPES, "<>", "CF", [1, 2, 3]))
    for dtype, byte_order, order, version in rng.sample(forms, 12) + forms[::5] if is_recording else forms:
        shape = (2, 3) if order == "F" else rng.choice(shapes)
        if not is_recording and rng.random() < 0.05:
            shape = (rng.randrange(500), 301)
        array = random_array(rng, np.dtype(dtype).newbyteorder(byte_order), shape).copy(order)
        file = io.BytesIO()
        np.lib.format.write_array(file, array, (version, 0))
        big = array.dtype.byteorder == ">"
        yield f"npy {spell(file.getvalue())} version={version} big={big} => {digest(array)}"
    for save in [np.savez, np.savez_compressed]:
        dtypes = rng.sample(DTYPES, 3 if is_recording else len(DTYPES))
        arrays = [random_array(rng, np.dtype(dtype).newbyteorder(rng.choice("<>")), (2, 3)).T for dtype in dtypes]
        file = io.BytesIO()
        save(file, *arrays[1:], **{"größe": arrays[0], "zeros": np.zeros(300 if is_recording else 300_000, "int8")})
        file.seek(0)
        yield f"npz {spell(file.getvalue())} => {' '.join(f'{key}={digest(a)}' for key, a in np.load(file).items())}"


def random_text(rng: random.Random, delimiter: str) -> str:
    columns, oddness = rng.randint(1, 4), rng.choice([0, 0.05, 0.3])
    lines = []
    for _ in range(rng.randint(0, 5)):
        count = columns if rng.random() > oddness / 2 else rng.randint(1, 5)
        line = delimiter.join(rng.choice(NUMBERS if rng.random() > oddness else ODD_FIELDS) for _ in range(count))
        if rng.random() < 0.2:
            line = rng.choice(
                ["", "  ", "# note", f" {line}", f"{line} # 1", f"{line}{delimiter}", f"{line}//2", f"{line}\r5"]
            )
        lines.append(line)
    ending = rng.choice(["\n", "\n", "\r\n"])
    return ending.join(lines) + rng.choice(["", ending])


def text_case(function: str, text: str, keywords: dict[str, Value]) -> str:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = digest(getattr(np, function)(re.findall(r"[^\n]*\n|[^\n]+", text), **keywords))
            answer += " warned" * any(issubclass(warning.category, UserWarning) for warning in caught)
        except (ValueError, TypeError, OverflowError, IndexError):
            # Which of several faults is met first is not kept to.
            answer = "refused"
    words = [function, spell(text), *(f"{key}={spell(value)}" for key, value in keywords.items())]
    return f"{' '.join(words)} => {answer}"


def text_cases(rng: random.Random, is_recording: bool) -> Iterator[str]:
    for function, field in itertools.product(["loadtxt", "genfromtxt"], ODD_FIELDS):
        for dtype in ["complex128" if "j" in field.lower() else rng.choice(DTYPES)] if is_recording else DTYPES:
            yield text_case(function, f"{field};1", {"delimiter": ";", "dtype": dtype})
    for text in ['"6" 7 ', '6 "7" ', '6 ""', '""', '"6" 7 # 8']:
        yield text_case("loadtxt", text, {"quotechar": '"', "usecols": [-1]})
    for _ in range(200 if is_recording else 20_000):
        function = rng.choice(["loadtxt", "genfromtxt"])
        delimiter = rng.choice([None, None, ",", ",", ";", "\t", " ", "::"])
        choices: dict[str, list[Value]] = {
            "dtype": DTYPES,
            "comments": [None, "//", ",", " ", *([["#", "//"]] if function == "loadtxt" else [])],
            "usecols": [[0], [1], [-1], [1, 0], [0, 2, 0], [-2], []],
            "max_rows": [0, 1, 2, 9],
            "ndmin": [1, 2],
        }
        if function == "loadtxt":
            choices |= {"skiprows": [1, 2, 9], "quotechar": ['"', '"', '"', "#"]}
        else:
            choices |= {"skip_header": [1, 2, 9], "skip_footer": [1, 2, 9], "autostrip": [True], "loose": [False]}
            choices |= {
                "invalid_raise": [False],
                "missing_values": ["NA", ["x", "NA"]],
                "filling_values": [9, 2.5, [4, 0]],
            }
        keywords = {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.2}
        if delimiter:
            keywords["delimiter"] = delimiter
        elif function == "genfromtxt" and rng.random() < 0.3:
            keywords["delimiter"] = rng.choice([2, 3, [1, 2], [2, 2, 3]])
        yield text_case(function, random_text(rng, delimiter or rng.choice([" ", "  ", "\t"])), keywords)


def cases(seed: int | None) -> Iterator[str]:
    rng = random.Random(seed or 0)
    yield from binary_cases(rng, seed is None)
    yield from text_cases(rng, seed is None)


if __name__ == "__main__":
    main(__doc__, "files", cases)
