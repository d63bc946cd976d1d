"""Time a program of ../arrays under Numba once it is compiled: warm_numba.py SCRIPT WARM_UP_SIZE SIZE.

It prints the program's output, and the seconds on standard error.
"""

import contextlib
import importlib
import io
import sys
import time
from pathlib import Path


def main() -> None:
    script, warm_up_size, size = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(script.parent))
    program = importlib.import_module(script.stem)
    with contextlib.redirect_stdout(io.StringIO()):
        program.main(warm_up_size)
    start = time.perf_counter()
    program.main(size)
    print(time.perf_counter() - start, file=sys.stderr)


if __name__ == "__main__":
    main()
