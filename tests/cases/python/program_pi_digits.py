import argparse
import time
from decimal import Decimal, getcontext
from itertools import islice


def spigot():
    q, r, t, k, n, l = 1, 0, 1, 1, 3, 3
    while True:
        if 4 * q + r - t < n * t:
            yield n
            q, r, n = 10 * q, 10 * (r - n * t), 10 * (3 * q + r) // t - 10 * n
        else:
            q, r, t, k, n, l = q * k, (2 * q + r) * l, t * l, k + 1, (q * (7 * k + 2) + r * l) // (t * l), l + 2


def agm(digits):
    getcontext().prec = digits + 5
    a, b, t = Decimal(1), 1 / Decimal(2).sqrt(), Decimal("0.25")
    for i in range(digits.bit_length()):
        a, b, t = (a + b) / 2, (a * b).sqrt(), t - 2 ** i * ((a - b) / 2) ** 2
    return (a + b) ** 2 / (4 * t)


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("digits", nargs="?", type=int, default=100)
    parser.add_argument("-g", "--group-size", type=int, default=10)
    args = parser.parse_args(argv)
    started = time.perf_counter()
    first, *rest = map(str, islice(spigot(), args.digits + 1))
    groups = map("".join, zip(*[iter(rest)] * args.group_size))
    print(first + "." + " ".join(groups))
    print(str(agm(args.digits)).startswith(first + "." + "".join(rest)), time.perf_counter() >= started, args)
    return 0


if __name__ == "__main__":
    main(["30", "-g5"])
    raise SystemExit(main())
