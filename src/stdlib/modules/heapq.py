"""The functions of `heapq` that take whole iterables. The rest are native."""

__all__ = ["heappush", "heappop", "heapify", "heapreplace", "merge", "nlargest", "nsmallest", "heappushpop"]


def _best(n, iterable, key, reverse):
    """Equals `sorted(...)[:n]`, but holds only a few times `n` items at once."""
    if n <= 0:
        return []
    keys, items = [], []
    room = 2 * n + 64
    has_bar, bar = False, None
    for item in iterable:
        rank = item if key is None else key(item)
        if has_bar and not (bar < rank if reverse else rank < bar):
            continue
        keys.append(rank)
        items.append(item)
        if len(items) >= room:
            keys, items = _leaders(n, keys, items, reverse)
            has_bar, bar = True, keys[-1]
    return _leaders(n, keys, items, reverse)[1]


def _leaders(n, keys, items, reverse):
    order = sorted(range(len(keys)), key=keys.__getitem__, reverse=reverse)[:n]
    return [keys[index] for index in order], [items[index] for index in order]


def nsmallest(n, iterable, key=None):
    return _best(n, iterable, key, False)


def nlargest(n, iterable, key=None):
    return _best(n, iterable, key, True)


def merge(*iterables, key=None, reverse=False):
    pop, replace, arrange = heappop, heapreplace, heapify
    if reverse:
        pop, replace, arrange = _heappop_max, _heapreplace_max, _heapify_max
    # The position in each entry makes the earlier iterable win a tie.
    fronts = []
    for position, source in enumerate(map(iter, iterables)):
        for item in source:
            fronts.append((item if key is None else key(item), -position if reverse else position, item, source))
            break
    arrange(fronts)
    while fronts:
        _, position, item, source = fronts[0]
        yield item
        for item in source:
            replace(fronts, (item if key is None else key(item), position, item, source))
            break
        else:
            pop(fronts)
