from array import array
from collections import ChainMap


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


for container in [1], {1}, bytearray(b"a"):
    container.__init__([2, 3])
    print(container)
    container.__init__()
    print(container)

print((2).__pow__(5, 7), (2).__rpow__(5, 7), (2).__pow__(-1), (2).__pow__(1.0), (2).__pow__(3, None))
print(range(0).__bool__(), range(2**70).__bool__(), type(...)(), type(NotImplemented)())
print({1}.__ror__(frozenset({2})), {1}.__rsub__({1, 2}), {1}.__rand__({1, 2}), {1}.__rxor__({1, 2}), {1}.__ror__([2]))

joined = alias = bytearray(b"a")
joined += array("h", [258])
print(alias, b"b" + array("b", [-1]))
attempt(lambda: array("b") + b"c")


class Point:
    def __init__(self):
        self.x, self.y = 1, 2


print(vars(Point()))
attempt(lambda: vars(1))
for subject in ChainMap({"x": 0}, {"x": 5, "z": 6}), vars(Point()), Point(), ChainMap():
    match subject:
        case {"x": x, **rest}:
            print(x, rest)
        case _:
            print("no match")

error = ModuleNotFoundError("gone", name="m", path="p")
print(error, error.msg, error.name, error.path, error.args, ImportError(1, 2).msg, SyntaxError("bad").msg)
attempt(lambda: ImportError(other=1))
print(TabError.__mro__, FutureWarning.__bases__, StopAsyncIteration.__bases__)

attempt.__name__, attempt.__doc__, attempt.calls = "renamed", "text", 0
print(attempt.__name__, vars(attempt))
