"""`SeedSequence`, and the generator that starts from one."""

import numpy as np
from numpy.random import PCG64, BitGenerator, Generator, RandomState, _fresh_entropy, _pool_of, _words_of

__all__ = ["SeedSequence", "default_rng"]


def _to_words(seed):
    """The 32-bit words of an integer, least significant first, or those of a sequence's items in a row."""
    if isinstance(seed, str):
        seed = int(seed, 16) if seed.startswith("0x") else int(seed)
    if isinstance(seed, (int, np.integer)):
        seed = int(seed)
        if seed < 0:
            raise ValueError("expected non-negative integer")
        return [seed >> shift & 0xFFFFFFFF for shift in range(0, seed.bit_length() or 1, 32)]
    if isinstance(seed, (float, np.floating)):
        raise TypeError("seed must be integer")
    return [word for item in seed for word in _to_words(item)]


class SeedSequence:
    __module__ = "numpy.random.bit_generator"

    def __init__(self, entropy=None, *, spawn_key=(), pool_size=4, n_children_spawned=0):
        if entropy is None:
            entropy = sum(word << 32 * place for place, word in enumerate(_fresh_entropy().tolist()))
        elif not isinstance(entropy, (int, np.integer, list, tuple, range, np.ndarray)):
            raise TypeError(f"SeedSequence expects int or sequence of ints for entropy not {entropy}")
        self.entropy = entropy
        self.spawn_key = tuple(spawn_key)
        self.pool_size = pool_size
        self.n_children_spawned = n_children_spawned
        self._words = _to_words(entropy), _to_words(self.spawn_key), pool_size
        self.pool = _pool_of(self)

    def _parts(self):
        return self._words

    @property
    def state(self):
        return {name: getattr(self, name) for name in ("entropy", "spawn_key", "pool_size", "n_children_spawned")}

    def __repr__(self):
        defaults = {"spawn_key": (), "pool_size": 4, "n_children_spawned": 0}
        shown = [(name, value) for name, value in self.state.items() if name == "entropy" or value != defaults[name]]
        return "SeedSequence(\n" + "".join(f"    {name}={value!r},\n" for name, value in shown) + ")"

    def generate_state(self, n_words, dtype=np.uint32):
        if np.dtype(dtype) == np.uint32:
            return _words_of(self, n_words)
        if np.dtype(dtype) == np.uint64:
            return _words_of(self, 2 * n_words).view(np.uint64)
        raise ValueError("only support uint32 or uint64")

    def spawn(self, n_children):
        if n_children < 0:
            raise ValueError("n_children must be non-negative")
        numbers = range(self.n_children_spawned, self.n_children_spawned + n_children)
        self.n_children_spawned += n_children
        return [type(self)(self.entropy, spawn_key=(*self.spawn_key, it), pool_size=self.pool_size) for it in numbers]


def _as_sequence(seed):
    return seed if isinstance(seed, SeedSequence) else SeedSequence(seed)


def default_rng(seed=None):
    if isinstance(seed, Generator):
        return seed
    if isinstance(seed, RandomState):
        return Generator(seed._bit_generator)
    return Generator(seed if isinstance(seed, BitGenerator) else PCG64(seed))
