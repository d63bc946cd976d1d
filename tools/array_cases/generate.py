#!/usr/bin/env python3
"""Print seeded array operations with NumPy's results, for array/tests/oracle.

With no arguments, this prints array/tests/oracle/cases.txt. To try many more:

    tools/array_cases/generate.py --seed 7 --count 100000 > /tmp/cases.txt
    HOTLOOP_ARRAY_CASES=/tmp/cases.txt cargo test -p hotloop-array --test oracle

A line has the family and its arguments, a tab, and the result followed by any warnings.
"""

import argparse
import random
import re
import sys
import warnings

from families import FAMILIES, Call
from values import Case, np

ORACLE_VERSION = "2.4.6"
ERRORS = [np.exceptions.AxisError, IndexError, OverflowError, TypeError, ValueError]

# Calls on which we knowingly differ from NumPy. They are drawn, and then left out.
KNOWN_DIFFERENCES = {
    r"^keywords f=less .*py:.* where=": "NumPy can crash if a Python int is beyond the other dtype",
    r"^keywords .*py:\d{19}.* dtype=i8": "of two errors, NumPy reports the number that does not fit, and we the cast",
    r"^operator f=(remainder|floor_divide) a=f2": "NumPy's float16 scalars warn of more than its arrays do",
    r"^reduce .*:e:.* dtype=.* where=": "NumPy casts the items that the mask skips, and warns of them",
    r"^reduce f=divide a=c\d+:e": "NumPy takes some comparisons of a complex NaN for an invalid value",
    r"^reduce .*:e:\S*::\s.*dtype=": "NumPy casts an array with no axes beforehand, and its warning says so",
    r"^store f=assign .* b=c\d+:(\w+:){4}[\d,]*\b0": "we warn of a lost imaginary part even if there are no items",
    r"^ufunc f=power a=f\d:e\S* b=(py:0.5|\S+:e:\d+:\d+:\d+:1?:)": "NumPy's -inf ** 0.5 depends on the strides",
}


def outcome(case: Case, call: Call) -> str:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call()
        except (IndexError, OverflowError, TypeError, ValueError) as error:
            name = next(kind.__name__ for kind in ERRORS if isinstance(error, kind))
            return f"!{name.removesuffix('Error')}"
    messages = sorted({str(warning.message).replace(" encountered in ", "@").split(" to ")[0] for warning in caught})
    return " | ".join([case.describe(result), *(messages if case.warnings else [])])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=2200)
    parser.add_argument("--family", action="append", choices=[family.__name__ for family in FAMILIES])
    arguments = parser.parse_args()
    if np.__version__ != ORACLE_VERSION:
        sys.exit(f"this needs NumPy {ORACLE_VERSION}, not {np.__version__}")
    families = [family for family in FAMILIES if not arguments.family or family.__name__ in arguments.family]
    rng = random.Random(arguments.seed)
    for family in rng.choices(families, [FAMILIES[family] for family in families], k=arguments.count):
        case = Case(rng)
        call = family(case)
        case.say("layout", None if case.layout else 0)
        case.say("warnings", None if case.warnings else 0)
        text = " ".join([family.__name__, *case.words])
        if not any(re.search(pattern, text) for pattern in KNOWN_DIFFERENCES):
            print(text, outcome(case, call), sep="\t")


if __name__ == "__main__":
    main()
