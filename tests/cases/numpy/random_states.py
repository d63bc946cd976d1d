import copy

import numpy as np
from numpy.random import MT19937, PCG64, Generator, RandomState, SeedSequence, default_rng

rng = default_rng(2024)
print(rng, rng.bit_generator.state, rng.bit_generator.seed_seq, default_rng(rng) is rng, RandomState(PCG64(1)))
rng.integers(5, dtype=np.int32)
saved, twin, alias = rng.bit_generator.state, copy.deepcopy(rng), copy.copy(rng)
print(saved, rng.random(), twin.random(), alias.random())
rng.bit_generator.state = saved
print(rng.random(), [child.random() for child in rng.spawn(2) + rng.spawn(1)])

seeds = SeedSequence([1, 2**40], spawn_key=(3,), pool_size=8)
print(seeds.spawn(2)[1], seeds.state, seeds.pool, seeds.generate_state(2), seeds.generate_state(1, np.uint64))
print([default_rng(seed).random() for seed in (0, 2**100, [1, 2], np.arange(3), np.int8(4), seeds, PCG64(seeds))])
print(default_rng().random() != default_rng().random(), RandomState().rand() != RandomState().rand())
print(PCG64(1).random_raw(2), PCG64(1).advance(1).random_raw(), PCG64(1).jumped(2).random_raw(), MT19937(1).random_raw())

np.random.seed(5)
np.random.randn()
state = np.random.get_state()
print(state[0], state[1][:2], state[1].dtype, state[2:], np.random.randn(), np.random.rand())
np.random.set_state(state)
other = RandomState()
other.set_state(np.random.get_state(legacy=False))
print(np.random.randn(), copy.deepcopy(other).randn(), other.randn(), default_rng(other).random())
print([RandomState(seed).rand() for seed in (5, [5], np.array([5]), np.uint8(5), (1, 2), 2**32 - 1)])

for mistake in (
    lambda: np.random.seed(-1),
    lambda: np.random.seed(2**70),
    lambda: np.random.seed(1.5),
    lambda: np.random.seed([[1, 2], [3, 4]]),
    lambda: np.random.set_state(("x", 1, 2)),
    lambda: RandomState(PCG64(1)).seed(1),
    lambda: default_rng(1.5),
    lambda: default_rng(-1),
    lambda: Generator(PCG64),
    lambda: setattr(rng.bit_generator, "state", MT19937(1).state),
    lambda: np.random.rand(2.0),
    lambda: np.random.rand((2, 3)),
    lambda: np.random.randn(-1),
    lambda: np.random.randint(0),
    lambda: np.random.randint(3, 3),
    lambda: rng.integers(300, dtype=np.uint8),
    lambda: rng.integers(3, dtype=float),
    lambda: rng.normal(0, -1),
    lambda: rng.normal([0, 0], size=3),
    lambda: rng.normal(None),
    lambda: rng.binomial(3, 1.5),
    lambda: rng.random(3, out=np.zeros(2)),
    lambda: rng.random(out=[1]),
    lambda: rng.choice(3, 4, replace=False),
    lambda: rng.choice([]),
    lambda: rng.choice(1.5),
    lambda: np.random.choice([[1, 2]]),
    lambda: np.random.choice(2, p=[0.5, 0.6]),
    lambda: np.random.shuffle((1, 2)),
    lambda: rng.shuffle([1, 2], axis=1),
    lambda: np.random.permutation(1.5),
    lambda: rng.permuted([1, 2], out=np.zeros(3)),
):
    try:
        print(mistake())
    except Exception as error:
        print(type(error).__name__, error)
