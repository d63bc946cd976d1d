import argparse
import sys

sys.stderr = sys.stdout


def attempt(parser, *lines):
    for line in lines:
        print("$", line)
        try:
            print(parser.parse_args(line.split()))
        except SystemExit as stop:
            print("exit", stop.code)


def even(text):
    if int(text) % 2:
        raise argparse.ArgumentTypeError(f"{text} is odd")
    return int(text)


p = argparse.ArgumentParser(prog="calc", description="Does   sums.\nWell.", epilog="See %(prog)s.txt")
p.add_argument("n", type=int, help="how many")
p.add_argument("rest", nargs="*", type=float)
p.add_argument("-v", "--verbose", action="count", default=0, help="say more")
p.add_argument("-q", action="store_true")
p.add_argument("--mode", choices=["fast", "slow"], default="fast", help="one of %(choices)s (default %(default)s)")
p.add_argument("--max-size", "-m", type=even, default="10")
p.add_argument("--pair", nargs=2, metavar=("X", "Y"), type=int)
p.add_argument("--tag", action="append")
p.add_argument("--level", nargs="?", const=5, type=int)
p.add_argument("--color", action=argparse.BooleanOptionalAction, help="use colour")
p.add_argument("--secret", help=argparse.SUPPRESS)
p.add_argument("--version", action="version", version="%(prog)s 1.2")
attempt(p, "", "3", "x", "3 1 2.5 -4", "-vvq 3", "-vm4 3", "3 --mode slow", "3 --mode=odd", "3 --m 2", "3 --max 3",
        "3 --pair 1", "--pair 1 2 3 4", "3 --tag a --tag=b", "3 --level", "--level 3", "3 --no-color", "3 -x", "3 -q 4",
        "-- -3 -1", "3 -qz", "3 --verbose=2", "3 -m", "--version", "-h", "3 -m=6 --secret s")

p = argparse.ArgumentParser(prog="copy", formatter_class=argparse.ArgumentDefaultsHelpFormatter)
p.add_argument("sources", nargs="+", help="well-known, so-called self-describing inputs " * 3)
p.add_argument("target")
p.add_argument("depth", nargs="?", default=3, help="levels")
choice = p.add_mutually_exclusive_group(required=True)
choice.add_argument("--link", action="store_const", const="link", dest="how")
choice.add_argument("--move", action="store_false", help="x" * 70 + " then--after a dash")
section = p.add_argument_group("tuning", "Rarely needed.")
section.add_argument("--buffer", required=True, metavar="BYTES", help="size")
section.add_argument("--skip", action="extend", nargs="+")
attempt(p, "a", "a b c --buffer 1", "a b --link --move", "--link a b c --buffer 1 --skip x y --skip z", "--help")

common = argparse.ArgumentParser(add_help=False)
common.add_argument("--dry", action="store_true")
p = argparse.ArgumentParser(prog="tool", description="One\n  two", formatter_class=argparse.RawDescriptionHelpFormatter)
commands = p.add_subparsers(dest="command", required=True, help="what to do")
add = commands.add_parser("add", aliases=["a"], help="add numbers", parents=[common])
add.add_argument("numbers", type=int, nargs="+")
add.set_defaults(handler="sum")
commands.add_parser("run").add_argument("args", nargs=argparse.REMAINDER)
attempt(p, "", "add 1 2 --dry", "a 5", "sub", "add", "run x -y z", "add 1 --what", "-h", "add -h")
print(p.parse_known_args(["add", "1", "--what"]))
print(argparse.Namespace(a=1) == argparse.Namespace(a=1), "a" in argparse.Namespace(a=1))


class Upper(argparse.Action):
    def __call__(self, parser, namespace, values, option_string=None):
        setattr(namespace, self.dest, (option_string, values.upper()))


p = argparse.ArgumentParser(prog="p" * 60, exit_on_error=False)
p.add_argument("--name", action=Upper)
p.add_argument("--input", type=argparse.FileType("r"))
p.add_argument("count", type=int, choices=range(3))
attempt(p, "1 --name bob", "-h")
for line in ["7", "1 --input no/such/file"]:
    try:
        p.parse_args(line.split())
    except argparse.ArgumentError as error:
        print(error)
