from collections import OrderedDict


class Link:
    def __init__(self, key=None, value=None):
        self.key, self.value = key, value
        self.prev = self.next = self

    def unlink(self):
        self.prev.next, self.next.prev = self.next, self.prev
        return self


class LinkedCache:
    def __init__(self, capacity):
        self.capacity, self.index, self.head = capacity, {}, Link()

    def _push(self, link):
        link.prev, link.next = self.head.prev, self.head
        link.prev.next = self.head.prev = self.index[link.key] = link

    def __contains__(self, key):
        return key in self.index

    def __getitem__(self, key):
        self._push(self.index[key].unlink())
        return self.head.prev.value

    def __delitem__(self, key):
        self.index.pop(key).unlink()

    def __setitem__(self, key, value):
        if len(self.index) >= self.capacity:
            del self[self.head.next.key]
        self._push(Link(key, value))

    def __iter__(self):
        self._cursor = self.head
        return self

    def __next__(self):
        self._cursor = self._cursor.next
        if self._cursor is self.head:
            raise StopIteration
        return self._cursor.key, self._cursor.value


def requests(seed=12345):
    def draw():
        nonlocal seed
        seed = (seed * 6364136223846793005 + 1442695040888963407) % 2 ** 64
        return (seed >> 33) % 200
    return iter(draw, 0)


mine, reference, hits, total = LinkedCache(4), OrderedDict(), 0, 0
for total, n in enumerate(requests(), 1):
    key = "page%d" % (n % 7)
    if key in mine:
        hits += 1
        reference.move_to_end(key)
        assert mine[key] == reference[key]
    else:
        mine[key] = reference[key] = n
        if len(reference) > 4:
            reference.popitem(last=False)
print(dict(mine), reference, f"{hits}/{total} = {hits / total:.0%}", sep="\n")
