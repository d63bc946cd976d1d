"""Python's itertools, with each result made into a list."""
import itertools as _lazy


def _listing(function):
    def listed(*args, **kwargs):
        return list(function(*args, **kwargs))

    listed.__name__ = function.__name__
    return listed


accumulate = _listing(_lazy.accumulate)
chain = _listing(_lazy.chain)
chain.from_iterable = _listing(_lazy.chain.from_iterable)
combinations = _listing(_lazy.combinations)
combinations_with_replacement = _listing(_lazy.combinations_with_replacement)
compress = _listing(_lazy.compress)
dropwhile = _listing(_lazy.dropwhile)
filterfalse = _listing(_lazy.filterfalse)
islice = _listing(_lazy.islice)
pairwise = _listing(_lazy.pairwise)
permutations = _listing(_lazy.permutations)
product = _listing(_lazy.product)
starmap = _listing(_lazy.starmap)
takewhile = _listing(_lazy.takewhile)
zip_longest = _listing(_lazy.zip_longest)


def count(start, stop, step=1):
    return list(range(start, stop, step))


def cycle(items, times):
    return list(items) * times


def repeat(item, times):
    return [item] * times


def groupby(iterable, key=None):
    return [(value, list(group)) for value, group in _lazy.groupby(iterable, key)]


def batched(iterable, n):
    if n < 1:
        raise ValueError("n must be at least one")
    items = tuple(iterable)
    return [items[start : start + n] for start in range(0, len(items), n)]


def tee(iterable, n=2):
    return [list(copy) for copy in _lazy.tee(iterable, n)]
