"""After a seed, every function of random gives CPython's values."""
from collections import deque
from random import *


def shuffled(items):
    shuffle(items)
    return items


def seeded(*key):
    seed(*key)
    return random(), getrandbits(32)


def show(*thunks):
    for thunk in thunks:
        try:
            print(repr(thunk()))
        except Exception as error:
            print(f"{type(error).__name__}: {error}")


show(lambda: seeded(0), lambda: seeded(42), lambda: seeded(-42), lambda: seeded(2**200 + 1), lambda: seeded(True))
show(lambda: seeded(1.5), lambda: seeded(-2.5), lambda: seeded("hello"), lambda: seeded(""))
show(lambda: seeded(b"bytes"), lambda: seeded("é" * 3000), lambda: seeded("old", 1), lambda: seeded([]))
show(lambda: seeded(7))
show(lambda: [getrandbits(n) for n in (0, 1, 31, 32, 33, 63, 64, 65, 130)])
show(lambda: [randbytes(n) for n in (0, 1, 5, 9)], lambda: getrandbits(-1))
show(lambda: [randrange(n) for n in (1, 2, 10, 2**32, 2**63 - 1, 10**30)], lambda: randrange(-(2**63), 2**63 - 1))
show(lambda: randrange(10, 0, -3), lambda: randrange(0, 10**20, 7))
show(lambda: [randint(1, 6) for _ in range(20)], lambda: randint(a=5, b=5), lambda: randint(-(10**20), 10**20))
show(lambda: randrange(4.0))
show(lambda: randrange(0), lambda: randrange(1, 1), lambda: randrange(1, 1, 2), lambda: randrange(1, 5, 0))
show(lambda: randrange(1.5), lambda: randrange(1, 2.5), lambda: randrange(1, None, 2), lambda: randint(2, 1))
show(lambda: choice("abcdef"), lambda: choice(range(100)), lambda: choice((1, 2, 3)), lambda: choice({0: "a", 1: "b"}))
show(lambda: choice([]), lambda: choice({1}), lambda: choice(1))
show(lambda: shuffled(list(range(12))), lambda: shuffled(list("abcdefg")), lambda: shuffled([0.5, 1, None]))
show(lambda: shuffled(bytearray(b"abc")), lambda: shuffled([]), lambda: shuffled((1, 2)))
show(lambda: sample(range(21), 5), lambda: sample(range(22), 5), lambda: sample(range(85), 6))
show(lambda: sample(range(86), 6), lambda: sample(range(277), k=22), lambda: sample(range(278), 22))
show(lambda: sample("abc", 3), lambda: sample(deque("abc"), 2), lambda: sample("ab", 4, counts=[3, 2]))
show(lambda: sample({1}, 1), lambda: sample([1], 2), lambda: sample([1], 1, counts=[0]))
show(lambda: choices("abc"), lambda: choices("abc", k=8), lambda: choices("abc", [5, 1, 1], k=8))
show(lambda: choices("abc", cum_weights=(0.1, 0.2, 1), k=8), lambda: choices("a", k=-1))
show(lambda: choices([1], [1, 2]), lambda: choices([1], [0]), lambda: choices([1], [float("inf")]))
show(lambda: choices([1], 3), lambda: choices([1], [1], cum_weights=[1]), lambda: choices([]))
show(lambda: uniform(1, 10), lambda: uniform(-0.5, 0.5), lambda: triangular(), lambda: triangular(0, 10, 2))
show(lambda: triangular(3, 3, 3), lambda: expovariate(2), lambda: expovariate(0))
show(lambda: [gauss(0, 1) for _ in range(3)], lambda: gauss(), lambda: normalvariate(10, sigma=2))
show(lambda: lognormvariate(0, 1), lambda: paretovariate(3), lambda: weibullvariate(1, 1.5))
show(lambda: [sum(gammavariate(shape, 2) for _ in range(50)) for shape in (0.3, 1, 4.5)], lambda: gammavariate(0, 1))
show(lambda: betavariate(2, 5))
show(lambda: [sum(vonmisesvariate(1, kappa) for _ in range(50)) for kappa in (0, 0.5, 9)])
show(lambda: sum(random() for _ in range(2000)))
show(lambda: setstate((1, 2, 3)), lambda: setstate((3, (1,), None)), lambda: setstate((3, [1], None)))
show(lambda: setstate((3, (1,) * 624 + (700,), None)))

own = Random(99)
print(own.random(), own.randint(1, 100), own.gauss(0, 1), own.choice("xyz"), own.sample(range(9), 2), random())
state = own.getstate()
print(state[0], len(state[1]), state[1][:2], state[1][-1], state[2])
setstate(state)
print(gauss(0, 1) == own.gauss(0, 1), random() == own.random(), 0 <= Random().random() < 1, isinstance(own, Random))
