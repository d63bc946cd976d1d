"""`collections.UserList` and `UserString`, which keep a real list or string in `data`."""

import operator
from collections.abc import MutableSequence, Sequence

__all__ = ["UserList", "UserString"]
__name__ = "collections"


def _plain(value):
    return value.data if isinstance(value, (UserList, UserString)) else value


def _add_methods(cls, make, names):
    for name in names.split():
        method = make(name)
        method.__name__, method.__qualname__ = name, f"{cls.__name__}.{name}"
        setattr(cls, name, method)


def _comparison(name):
    compare = getattr(operator, name)
    return lambda self, other: compare(self.data, _plain(other))


def _forwarded(name):
    return lambda self, /, *args, **keywords: getattr(self.data, name)(*args, **keywords)


def _searching(name):
    return lambda self, /, *args, **keywords: getattr(self.data, name)(*map(_plain, args), **keywords)


def _rebuilding(name):
    return lambda self, /, *args, **keywords: type(self)(getattr(self.data, name)(*map(_plain, args), **keywords))


class UserList(MutableSequence):
    __hash__ = None

    def __init__(self, initlist=None):
        self.data = [] if initlist is None else list(_plain(initlist))

    def __repr__(self):
        return repr(self.data)

    def __len__(self):
        return len(self.data)

    def __contains__(self, item):
        return item in self.data

    def __getitem__(self, i):
        return type(self)(self.data[i]) if isinstance(i, slice) else self.data[i]

    def __setitem__(self, i, item):
        self.data[i] = item

    def __delitem__(self, i):
        del self.data[i]

    def __add__(self, other):
        return type(self)(self.data + list(_plain(other)))

    def __radd__(self, other):
        return type(self)(list(_plain(other)) + self.data)

    def __iadd__(self, other):
        self.data += _plain(other)
        return self

    def __mul__(self, n):
        return type(self)(self.data * n)

    __rmul__ = __mul__

    def __imul__(self, n):
        self.data *= n
        return self

    def __copy__(self):
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self), data=self.data.copy())
        return twin

    def copy(self):
        return type(self)(self)

    def append(self, item):
        self.data.append(item)

    def insert(self, i, item):
        self.data.insert(i, item)

    def pop(self, i=-1):
        return self.data.pop(i)

    def extend(self, other):
        self.data.extend(_plain(other))


class UserString(Sequence):
    maketrans = str.maketrans

    def __init__(self, seq):
        self.data = seq if isinstance(seq, str) else str(seq)

    def __str__(self):
        return str(self.data)

    def __repr__(self):
        return repr(self.data)

    def __int__(self):
        return int(self.data)

    def __float__(self):
        return float(self.data)

    def __complex__(self):
        return complex(self.data)

    def __hash__(self):
        return hash(self.data)

    def __len__(self):
        return len(self.data)

    def __contains__(self, char):
        return _plain(char) in self.data

    def __getitem__(self, index):
        return type(self)(self.data[index])

    def __add__(self, other):
        return type(self)(self.data + str(other))

    def __radd__(self, other):
        return type(self)(str(other) + self.data)

    def __mul__(self, n):
        return type(self)(self.data * n)

    __rmul__ = __mul__

    def __mod__(self, args):
        return type(self)(self.data % args)

    def __rmod__(self, template):
        return type(self)(str(template) % self)

    def encode(self, encoding="utf-8", errors="strict"):
        return self.data.encode(encoding or "utf-8", errors or "strict")


for _class in UserList, UserString:
    _add_methods(_class, _comparison, "__eq__ __lt__ __le__ __gt__ __ge__")
_add_methods(UserList, _forwarded, "clear count index remove reverse sort")
_add_methods(UserString, _searching, "count find rfind index rindex")
_add_methods(
    UserString,
    _forwarded,
    "startswith endswith format format_map join partition rpartition split rsplit splitlines isalnum isalpha isascii "
    "isdecimal isdigit isidentifier islower isnumeric isprintable isspace istitle isupper",
)
_add_methods(
    UserString,
    _rebuilding,
    "capitalize casefold center expandtabs ljust rjust lower upper strip lstrip rstrip removeprefix removesuffix "
    "replace swapcase title translate zfill",
)
