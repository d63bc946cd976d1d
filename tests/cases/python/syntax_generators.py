def simple():
    got = yield
    print("got", got)
    yield 1, 2
    yield *"ab", 3
    print([(yield 4), (yield 5)])
    return
    yield "never"


print(list(simple()), list((lambda: (yield 1))()))


def inner():
    yield 1
    return "result"


def outer():
    print((yield from inner()), (yield from [2, 3]))
    yield from (v for v in "ab")
    yield from ()


print(list(outer()))


def walk(tree):
    for node in tree:
        if isinstance(node, list):
            yield from walk(node)
        else:
            yield node


print(list(walk([1, [2, [3, []], 4], [[5]]])))


def guarded():
    try:
        yield 1
        raise ValueError("inside")
    except ValueError:
        yield 2
        try:
            raise KeyError("nested")
        except KeyError:
            yield 3
        raise
    finally:
        print("cleanup")


def reraise():
    try:
        raise
    except Exception as error:
        print(repr(error))


# A suspended generator's exception is not its caller's, nor the other way round.
items = guarded()
print(next(items), next(items))
reraise()
try:
    raise IndexError("caller")
except IndexError:
    print(next(items))
    reraise()
reraise()
try:
    next(items)
except ValueError as error:
    print(repr(error))
reraise()
