import contextlib
import functools
import sys
import types
from contextlib import ExitStack, closing, contextmanager, nullcontext, redirect_stdout, suppress


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error, repr(error.__context__))


@contextmanager
def tag(name, swallows=()):
    print("<" + name)
    try:
        yield name.upper()
    except swallows as error:
        print("swallowed", repr(error))
    finally:
        print(name + ">")


def inside(manager, error=None):
    with manager as value:
        if error:
            raise error
        return value


@contextmanager
def yielding(times):
    for _ in range(times):
        with suppress(KeyError):
            yield


@tag("decorated")
def work():
    return 1


attempt(lambda: inside(tag("a")))
attempt(lambda: inside(tag("b", KeyError), KeyError(1)))
attempt(lambda: inside(tag("c"), ValueError(2)))
attempt(lambda: inside(tag("d"), StopIteration(3)))
attempt(lambda: inside(yielding(2)))
print(work(), work(), work.__name__, inside(nullcontext(5)), inside(suppress(LookupError), KeyError()), list(inside(closing(i for i in "ab"))))
print(isinstance(tag("e"), contextlib.AbstractContextManager), isinstance(1, contextlib.AbstractContextManager))


def fail(error):
    raise error


def stacked():
    with ExitStack() as stack:
        print([stack.enter_context(tag(name, ZeroDivisionError)) for name in "xy"])
        stack.callback(fail, KeyError("second"))
        stack.callback(print, "called", end="!\n")
        stack.callback(fail, ValueError("first"))
        raise IndexError("body")


attempt(stacked)
with ExitStack() as stack:
    stack.enter_context(tag("kept", KeyError))
    later = stack.pop_all()
with later:
    raise KeyError("k")
with redirect_stdout(sys.stderr):
    pass

space = types.SimpleNamespace(a=1, b=[2])
space.me = space
del space.b
print(space, types.SimpleNamespace(x=1) == types.SimpleNamespace(x=1), types.SimpleNamespace, type(space).__name__)
attempt(lambda: space.b)
space.method = types.MethodType(lambda self, n: self.a + n, space)
print(space.method(2), isinstance(attempt, types.FunctionType), isinstance(len, types.BuiltinFunctionType), types.GenericAlias(list, int))
print(types.new_class("Made", (list[int],), {}, lambda namespace: namespace.update(x=1)).__bases__, types.NoneType, types.GeneratorType)
module = types.ModuleType("made")
module.__getattr__ = lambda name: name * 2
module.x = 1
print(module.x, module.ab, module.__name__, isinstance(sys, types.ModuleType))


class Circle:
    @functools.cached_property
    def area(self):
        print("computed")
        return 3


circle = Circle()
print(circle.area, circle.area, vars(circle))
del circle.area
print(circle.area)


@contextmanager
def counting(counts):
    try:
        yield
    except KeyError:
        counts[1] += 1
    counts[0] += 1


def hot(n):
    counts = [0, 0]
    for i in range(n):
        with counting(counts):
            if i % 7 == 0:
                raise KeyError(i)
    return counts


print(hot(1500))
