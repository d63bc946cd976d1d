# The seeded stream of every distribution, from each kind of generator: single draws, arrays, and broadcast parameters.
import numpy as np

DISTRIBUTIONS = [
    ("random",),
    ("standard_normal",),
    ("standard_exponential",),
    ("uniform",),
    ("uniform", -2, 3.5),
    ("normal", 1.5, 2),
    ("lognormal", 0.1, 0.5),
    ("exponential", 3),
    ("standard_gamma", 0.4),
    ("gamma", 2.5, 2),
    ("beta", 0.3, 0.6),
    ("beta", 2, 5),
    ("chisquare", 3),
    ("standard_t", 4),
    ("laplace", 1, 2),
    ("gumbel", 1, 2),
    ("logistic", 1, 2),
    ("rayleigh", 2),
    ("weibull", 1.5),
    ("pareto", 3),
    ("power", 2),
    ("f", 3, 7),
    ("standard_cauchy",),
    ("poisson", 3),
    ("poisson", 80.5),
    ("binomial", 10, 0.3),
    ("binomial", 500, 0.6),
    ("geometric", 0.1),
    ("geometric", 0.7),
]


def show(*values):
    print(*[np.round(np.asarray(value), 11).tolist() for value in values])


def exercise(rng):
    for name, *parameters in DISTRIBUTIONS:
        draw = getattr(rng, name)
        one = draw(*parameters)
        print(name, type(one).__name__, draw(*parameters, size=2).dtype, end=" ")
        show(one, draw(*parameters, size=(2, 1)), sum(draw(*parameters) for _ in range(60)))
        if parameters:
            show(draw(*[[it, it] for it in parameters]), draw(*[np.array([it])[0] for it in parameters]))
    show(rng.dirichlet([1, 2, 3]), rng.dirichlet([0.05, 0.02], 2))
    show(rng.multinomial(20, [0.2, 0.3, 0.5]), rng.multinomial(5, [0.5, 0.5], size=2))
    show(rng.normal(scale=[[1], [2]], loc=[0, 10, 20]), rng.uniform(high=4), rng.poisson(lam=[1, 50], size=(2, 2)))
    print(rng.bytes(5), rng.bytes(0), rng.choice(10), repr(rng.choice([1.5, 2.5, 3.5])), repr(rng.choice(5, ())))
    show(rng.choice(10, 4), rng.choice(range(10), (2, 2), False), rng.choice(3, 5, p=[0.1, 0.2, 0.7]))
    show(rng.choice((4, 5, 6), 2, replace=False, p=[0.5, 0.25, 0.25]), rng.choice(4, p=[0.25] * 4))
    words, table = ["a", "b", "c", "d", None], np.arange(8).reshape(4, 2)
    print(rng.shuffle(words), words, rng.shuffle(table), table.tolist())
    show(rng.permutation(6), rng.permutation([1.5, 2, 3]), rng.permutation(table), rng.permutation(0))


np.random.seed(42)
exercise(np.random)
exercise(np.random.RandomState([1, 2, 3]))
exercise(np.random.default_rng(42))
exercise(np.random.Generator(np.random.MT19937(7)))

np.random.seed(0)
show(np.random.rand(), np.random.rand(2), np.random.randn(), np.random.randn(1, 2), np.random.random_sample(1))
rng = np.random.default_rng(0)
for draw in np.random.randint, rng.integers:
    print([draw(10), draw(-5, 5), draw(2**40), draw(3, dtype=int), draw(2, dtype=bool), draw(np.int32(9), dtype="i1")])
    print([draw(5, size=3), draw([1, 10], 20), draw(0, 2**64, 1, np.uint64), draw(2, size=3, dtype=bool), draw(4, size=())])
print(repr(rng.integers(1, 6, 5, endpoint=True)), repr(rng.random(2, np.float32)), rng.standard_normal(dtype="f4"))
out = np.zeros((2, 2))
print(rng.random(out=out) is out, out, rng.standard_exponential(2, method="inv"), rng.standard_gamma([1, 2], dtype="f4"))
table = np.arange(6).reshape(2, 3)
show(rng.permuted(table), rng.permuted(table, axis=0), rng.permuted(table, axis=1), rng.permutation(table, axis=1))
show(rng.choice(table), rng.choice(table, 2, axis=1), rng.choice(100, 3, replace=False, shuffle=False))


def monte_carlo(rng, legacy):
    total, sigma = 0.0, np.float64(2.0)
    for i in range(1500):
        total += np.random.rand() + np.random.randn() + np.random.randint(5) + np.random.normal(0, sigma)
        total += rng.random() + rng.normal() + rng.integers(1, 4) + rng.uniform(-1, i) + legacy.rand() + rng.choice(3)
    return total


show(monte_carlo(rng, np.random.RandomState(1)))
