# Every iterator, run to its end and then asked again after its source has grown.
import itertools as it
from array import array
from collections import Counter, OrderedDict, defaultdict, deque


class Indexed:
    def __init__(self):
        self.items = [1, 2]

    def __len__(self):
        return len(self.items)

    def __getitem__(self, index):
        return self.items[index]

    def append(self, item):
        self.items.append(item)


class Resuming(Indexed):
    def __iter__(self):
        return self

    def __next__(self):
        if not self.items:
            raise StopIteration
        return self.items.pop(0)


def append(source):
    source.append(7)
    source.append(8)


def insert(source):
    source[7] = source[8] = 1


def pair():
    return {1: 1, 2: 2}


def same(source):
    return source


SOURCES = {
    "list": (lambda: [1, 2], same, append),
    "empty list": (list, same, append),
    "bytearray": (lambda: bytearray([1, 2]), same, append),
    "array": (lambda: array("i", [1, 2]), same, append),
    "deque": (lambda: deque([1, 2]), same, append),
    "dict": (pair, same, insert),
    "values": (pair, dict.values, insert),
    "OrderedDict": (lambda: OrderedDict(pair()), same, insert),
    "defaultdict": (lambda: defaultdict(int, pair()), same, insert),
    "elements": (lambda: Counter(pair()), Counter.elements, insert),
    "set": (lambda: {1, 2}, same, lambda source: source.update([7, 8])),
    "__getitem__": (Indexed, same, append),
    "__next__": (Resuming, same, append),
    "sentinel": (lambda: [1, 2], lambda source: iter(lambda: source.pop(0) if source else 0, 0), append),
    "reversed list": (lambda: [1, 2], reversed, append),
    "reversed bytearray": (lambda: bytearray([1, 2]), reversed, append),
    "reversed deque": (lambda: deque([1, 2]), reversed, append),
    "reversed dict": (pair, reversed, insert),
    "reversed values": (pair, lambda source: reversed(source.values()), insert),
    "reversed __getitem__": (Indexed, reversed, append),
}

WRAPPERS = {
    "iter": iter,
    "enumerate": enumerate,
    "enumerate iter": lambda items: enumerate(iter(items)),
    "zip one": zip,
    "zip first": lambda items: zip(items, range(9)),
    "zip last": lambda items: zip(range(9), "abcdefghi", items),
    "zip strict": lambda items: zip(items, strict=True),
    "zip enumerate": lambda items: zip(enumerate(items), it.count()),
    "map": lambda items: map(abs, items),
    "map two": lambda items: map(max, items, range(9)),
    "filter": lambda items: filter(None, items),
    "generator": lambda items: (item for item in items),
    "accumulate": it.accumulate,
    "chain": it.chain,
    "from_iterable": lambda items: it.chain.from_iterable(zip(items)),
    "compress": lambda items: it.compress(items, it.repeat(1)),
    "selectors": lambda items: it.compress(it.count(), items),
    "dropwhile": lambda items: it.dropwhile(lambda item: item < 2, items),
    "takewhile": lambda items: it.takewhile(bool, items),
    "filterfalse": lambda items: it.filterfalse(lambda item: False, items),
    "groupby": lambda items: map(lambda group: group[0], it.groupby(items)),
    "islice": lambda items: it.islice(items, 9),
    "pairwise": it.pairwise,
    "starmap": lambda items: it.starmap(abs, zip(items)),
    "tee": lambda items: it.tee(items)[0],
    "zip_longest": it.zip_longest,
}


def by_loop(iterator):
    return [item for item in iterator]


def by_next(iterator):
    items = []
    while (item := next(iterator, None)) is not None:
        items.append(item)
    return items


def attempt(drain, iterator):
    try:
        return drain(iterator)
    except (RuntimeError, ValueError) as error:
        return type(error).__name__


for name, (make, view, grow) in SOURCES.items():
    revived = {}
    for wrapper, wrap in WRAPPERS.items():
        outcomes = []
        for drain in (list, by_loop, by_next):
            source = make()
            iterator = wrap(view(source))
            drain(iterator)
            grow(source)
            outcomes.append(attempt(drain, iterator))
        assert outcomes[0] == outcomes[1] == outcomes[2], (name, wrapper, outcomes)
        if outcomes[0]:
            revived.setdefault(str(outcomes[0]), []).append(wrapper)
    print(name, revived)

# An iterator that has given its last item, but has not yet found the end, does go on.
for make in (list, bytearray):
    source = make([1])
    numbered, paired = enumerate(source), zip(range(1), source)
    next(numbered)
    append(source)
    print(list(numbered), list(paired), list(paired))

# A reversed list that loses its place ends there.
source = [1, 2, 3]
backwards = enumerate(reversed(source))
source.clear()
print(list(backwards), source.extend([4, 5, 6]), list(backwards))

# A change of size is an error for good, even once it is undone.
for make, view in [(pair, iter), (pair, enumerate), (pair, reversed), (lambda: {1, 2}, iter), (lambda: {1, 2}, zip)]:
    source = make()
    iterator = view(source)
    source.update({3: 3})
    first = attempt(by_loop, iterator)
    source.pop(3) if make is pair else source.remove(3)
    print(first, attempt(by_loop, iterator), attempt(list, iterator))
for view in (iter, reversed):
    source = deque([1, 2])
    iterator = view(source)
    source.append(3)
    print(attempt(list, iterator), attempt(list, iterator))


class Faulty(Resuming):
    def __next__(self):
        return self[0] if self.items else super().__next__()

    def __getitem__(self, index):
        item = self.items.pop(0)
        if isinstance(item, type):
            raise item
        return item


# Some iterators end at an error from their source, and the others carry on after it.
for wrapper, wrap in [*WRAPPERS.items(), ("reversed", reversed), ("parts", lambda items: it.chain.from_iterable(map(range, items)))]:
    for error in (ValueError, StopIteration):
        source = Faulty()
        source.items = [1, error, 2, 3]
        iterator = wrap(source)
        print(wrapper, attempt(list, iterator), attempt(list, iterator))
iterator = it.chain([1], 2, [3])
try:
    list(iterator)
except TypeError:
    print(list(iterator))


def stop_at_two(*items):
    if items[-1] == 2:
        raise StopIteration
    return items[-1]


# A `StopIteration` from a function pauses the iterator that called it.
for iterator in [
    it.takewhile(stop_at_two, [1, 2, 3]),
    it.dropwhile(stop_at_two, [1, 2, 0]),
    it.accumulate([1, 2, 3], stop_at_two),
    map(lambda group: group[0], it.groupby([1, 2, 3], stop_at_two)),
]:
    print(by_loop(iterator), by_loop(iterator))
