def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


class Loud:
    def __init__(self, name):
        self.name = name

    def __repr__(self):
        return self.name

    def __add__(self, other):
        print("add", self, other)
        return NotImplemented

    def __radd__(self, other):
        print("radd", self, other)
        return "radd"

    def __iadd__(self, other):
        print("iadd", self, other)
        return NotImplemented

    def __lt__(self, other):
        print("lt", self, other)
        return NotImplemented

    def __gt__(self, other):
        print("gt", self, other)
        return "gt"

    def __eq__(self, other):
        print("eq", self, other)
        return NotImplemented

    def __rmul__(self, other):
        return "rmul"


class Child(Loud):
    def __radd__(self, other):
        return "child radd"


class Heir(Loud):
    pass


a, b, child, heir = Loud("a"), Loud("b"), Child("child"), Heir("heir")
for action in (
    lambda: a + b, lambda: a + child, lambda: a + heir, lambda: 1 + a, lambda: [1] + a, lambda: "s" + a, lambda: a + 1,
    lambda: [1] * a, lambda: a * [1], lambda: a < b, lambda: a < heir, lambda: 1 < a, lambda: a <= b, lambda: a == b,
    lambda: a != b, lambda: a == a, lambda: [a] == [a], lambda: [a] < [b], lambda: -a, lambda: hash(a), lambda: a @ a,
    lambda: a ** 2, lambda: a in [1, a],
):
    attempt(action)


def augmented(x, y):
    x += y
    return x


for pair in (a, 1), (a, heir), ([1], "ab"), ([1], 1), ((1,), [2]), (None, 1), ("a", 1), ([1], a), (1, "a"):
    attempt(lambda: augmented(*pair))

for action in (
    lambda: [1] + (2,), lambda: "a" * 1.5, lambda: 1.5 * [1], lambda: [1] * [1], lambda: b"a" + "b", lambda: "a" - "b",
    lambda: {} + {}, lambda: ~1.5, lambda: -"a", lambda: 1.5 & 1, lambda: 1 < "a", lambda: [1] < (1,), lambda: 1j < 2j,
    lambda: {} < {}, lambda: None > None, lambda: (1, "a") < (1, 2), lambda: [0] * 2**70, lambda: 1 in 1,
    lambda: 1 in "a", lambda: "a" in b"a", lambda: 256 in b"a", lambda: [] in {}, lambda: hash((1, [])), lambda: hash({}),
    lambda: hash(set()), lambda: hash(slice(1)), lambda: hash(bytearray()), lambda: len(1), lambda: len(range(2**70)),
):
    attempt(action)

print([1, 2] < [1, 2, 0], (1, 2.5) > (1, 2), [[1], [2]] <= [[1], [2]], [1] == [1.0], [True] == [1], b"a" < bytearray(b"b"))
print({1: [2]} == {1.0: [2]}, range(0) == range(5, 1), range(1, 2, 5) == range(1, 2), 1 + 0j == 1, "a" != None)
nan = float("nan")
print([nan] == [nan], nan == nan, nan in [nan], (nan, 1) < (nan, 2), 2.0 in [1, 2], 2 in [1.0, 2.0], True in [0, 1])
print(70 in list(range(100)), 100 in list(range(100)), 2 in [True], b"bc" in b"abcd", 98 in b"abc", "" in "")
print(10 in range(0, 20, 5), 11 in range(0, 20, 5), -4 in range(0, -9, -2), 2.0 in range(3), 2**80 in range(0, 2**90, 4))


class Answers:
    def __init__(self, answer):
        self.answer = answer

    def __len__(self):
        return self.answer

    def __index__(self):
        return self.answer

    def __hash__(self):
        return self.answer

    def __repr__(self):
        return self.answer


class Undecided:
    def __bool__(self):
        return 1


for answer in 0, 2, -1, 2**70, "x":
    for use in len, bool, hash, repr, str, lambda x: "abc"[x], lambda x: [7] * x, lambda x: "abc"[x:]:
        attempt(lambda: use(Answers(answer)))
attempt(lambda: not Undecided())
attempt(lambda: f"{Undecided():>5}")


class Squares:
    def __getitem__(self, index):
        if isinstance(index, (slice, tuple)):
            return index
        if index > 3:
            raise IndexError
        return index * index


class Countdown:
    def __init__(self, n):
        self.n = n

    def __iter__(self):
        return self

    def __next__(self):
        if not self.n:
            raise StopIteration
        self.n -= 1
        return self.n

    def __call__(self, *args, **named):
        return args, named


class NotAnIterator:
    def __iter__(self):
        return 1


print(list(Squares()), 9 in Squares(), Squares()[1:2], Squares()[::2, ...], list(Countdown(3)), Countdown(0)(1, k=2))
attempt(lambda: list(NotAnIterator()))
attempt(lambda: list(Undecided()))
attempt(lambda: next(Squares()))
attempt(lambda: Undecided()[0])
