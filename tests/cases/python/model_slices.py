def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


from array import array

ENDS = [None, -2**70, -3, 0, 2, 9]
STEPS = [None, -2**70, -2, -1, 2]


def digest(texts):
    total = 0
    for text in texts:
        total = (total * 31 + int.from_bytes(text.encode(), "little")) % (2**61 - 1)
    return total


def every_slice():
    return [slice(start, stop, step) for start in ENDS for stop in ENDS for step in STEPS]


def changed(sequence, where, replacement):
    copy = sequence[:]
    try:
        if replacement is None:
            del copy[where]
        else:
            copy[where] = replacement
    except ValueError as error:
        return str(error)
    return repr(copy)


for sequence in [1, 2, 3, 4, 5], [1.5, 2.5], [1, "a", None], [], (1, 2, 3), "hello", "añb€c", b"bytes", range(3, 20, 4):
    print(sequence, digest(repr(sequence[where]) for where in every_slice()))
print(digest(repr(where.indices(5)) for where in every_slice()))
for sequence, replacements in (
    ([1, 2, 3, 4, 5], [None, [], [8, 9], [0.5, "x", True]]),
    (bytearray(b"abcde"), [None, b"", b"xy", [1, 2, 3]]),
    (array("d", [1, 2, 3, 4]), [array("d", [8, 9])]),
):
    for replacement in replacements:
        print(sequence, replacement, digest(changed(sequence, where, replacement) for where in every_slice()))

xs = [1, 2, 3]
xs[1:1] = xs
xs[::-1] = xs
xs[len(xs):] = "ab"
xs *= 2
print(xs, [0] * 3, [[]] * 2, [1, 2.5] * 0, 2 * (1, 2), "ab" * -1, True * "x", b"ab" * 2, sum([1, 2, 3] * 1500))
print(range(2**80)[-1], range(2**80)[::2**79], range(10)[::-1], slice(2), slice(1, 2) == slice(1, 2, None), slice(1, 2).stop)


def assign(target, index, value):
    target[index] = value


def delete(target, index):
    del target[index]


for target in [1], (1,), "a", b"a", bytearray(b"a"), array("i", [1]), range(1), {0: 1}, None:
    for index in 5, -5, "k", 2**70:
        attempt(lambda: target[index])
    attempt(lambda: assign(target, 5, 1))
    attempt(lambda: delete(target, 6))
attempt(lambda: xs[::0])
attempt(lambda: xs[1.0:])
attempt(lambda: assign(xs, slice(1), 1))
attempt(lambda: assign(xs, slice(None, None, 2), 1))
attempt(lambda: assign(bytearray(2), 0, 256))
attempt(lambda: assign(bytearray(2), slice(1), "a"))
attempt(lambda: slice(1).indices(-1))
