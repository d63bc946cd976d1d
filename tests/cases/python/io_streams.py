import sys


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


class Recorder:
    def write(self, text):
        print(repr(text), end=" ")

    def flush(self):
        print("flushed")


class Noisy:
    def __str__(self):
        print("<converting>", end="")
        return "noisy"


print(1, "a", 2.5, None, sep="", end="|\n")
print(1, Noisy(), sep=None, end=None, file=None)
print(1, [2], file=Recorder(), flush=True)
show(lambda: print(sep=1), lambda: print(end=b""), lambda: print(file=5), lambda: print(colour=1), lambda: sys.stdout.write(1))
print(sys.stdout.write("é\n"), sys.stdout.writelines(["a", "b\n"]), sys.stdout.flush(), sys.stdout.buffer.write(b"raw\n"))
sys.stdout.flush()
saved, sys.stdout = sys.stdout, sys.stderr
print("not on standard output")
sys.stdout = saved
print(sys.stdout is sys.__stdout__, sys.stdout.name, sys.stdin.fileno())

print([input("name? "), sys.stdin.readline(), input(5), sys.stdin.read(2), next(sys.stdin), sys.stdin.readlines()])
show(input, sys.stdin.read, sys.stdin.buffer.readline)

print(sys.maxsize, sys.version_info >= (3, 8), sys.version_info[:2], sys.version_info.major, sys.float_info, len(sys.argv))
print(sys.float_info.epsilon, sys.getrecursionlimit(), sys.setrecursionlimit(5000), sys.getrecursionlimit(), sys.exc_info())
print(sys.get_int_max_str_digits(), sys.set_int_max_str_digits(0), len(str(10**5000)), sys.intern("a b"))
show(lambda: sys.setrecursionlimit(0), lambda: sys.set_int_max_str_digits(5), lambda: sys.setrecursionlimit("a"))
for leave in [sys.exit, lambda: sys.exit(3), lambda: sys.exit("why"), lambda: sys.exit(None)]:
    try:
        leave()
    except SystemExit as stop:
        print(stop.code, stop.args, sys.exc_info()[0])
