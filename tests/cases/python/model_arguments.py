def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


def plain(a, b, c):
    return a, b, c


def optional(a, b=2):
    return a, b


def mixed(a, /, b, *, c, d=4):
    return a, b, c, d


def open_ended(a, /, *rest, key=None, **named):
    return a, rest, key, named


def nothing():
    pass


class Box:
    def method(self, x):
        pass


for action in (
    lambda: plain(), lambda: plain(1), lambda: plain(1, 2), lambda: plain(1, 2, 3, 4), lambda: plain(c=1, b=2, a=3),
    lambda: plain(1, 2, a=3), lambda: plain(1, 2, z=3), lambda: optional(1, 2, 3), lambda: optional(b=1),
    lambda: mixed(1, 2), lambda: mixed(1, b=2, c=3), lambda: mixed(a=1, b=2, c=3), lambda: mixed(1, 2, 3, c=3),
    lambda: open_ended(1, 2, 3, a=4, key=5), lambda: open_ended(), lambda: nothing(1), lambda: nothing(x=1),
    lambda: Box().method(), lambda: Box().method(1, 2), lambda: (lambda x: x)(), lambda: len(), lambda: len(1, 2),
    lambda: len(x=1), lambda: [].append(), lambda: [].clear(1), lambda: [].pop(1, 2), lambda: isinstance(1),
    lambda: getattr(1), lambda: list.append(), lambda: [].append(x=1), lambda: (1).__add__(), lambda: slice(),
):
    attempt(action)


def unbound():
    print(x)
    x = 1


def free():
    def inner():
        return y

    inner()
    y = 1


for action in unbound, free, lambda: undefined:
    attempt(action)


def depth(n):
    try:
        return depth(n + 1)
    except RecursionError:
        return n


print(depth(1))
