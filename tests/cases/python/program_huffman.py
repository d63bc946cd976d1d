import heapq
from collections import Counter
from functools import total_ordering
from math import log2


@total_ordering
class Node(object):
    __slots__ = ("weight", "symbols", "left", "right")

    def __init__(self, weight, symbols, left=None, right=None):
        self.weight, self.symbols, self.left, self.right = weight, symbols, left, right

    def __eq__(self, other):
        return (self.weight, self.symbols) == (other.weight, other.symbols)

    def __gt__(self, other):
        return (self.weight, self.symbols) > (other.weight, other.symbols)

    def __add__(self, other):
        return Node(self.weight + other.weight, self.symbols + other.symbols, self, other)

    def codes(self, prefix=""):
        if self.left is None:
            yield self.symbols, prefix
        else:
            yield from self.left.codes(prefix + "0")
            yield from self.right.codes(prefix + "1")


text = "she sells sea shells by the sea shore"
freq = Counter(text)
heap = [Node(n, ch) for ch, n in freq.items()]
heapq.heapify(heap)
while len(heap) > 1:
    heapq.heappush(heap, heapq.heappop(heap) + heapq.heappop(heap))
root, = heap
table = dict(root.codes())
for ch, code in sorted(table.items(), key=lambda p: (len(p[-1]), p)):
    print(f"{ch!r:^5}{freq[ch]:3d}  {code:>6}")
bits = "".join(table[c] for c in text)
packed = int("1" + bits, 2).to_bytes(len(bits) // 8 + 1, "big")
print(packed.hex(" "), len(packed))
node, out = root, []
for bit in bin(int.from_bytes(packed, byteorder="big"))[3:]:
    node = node.right if bit == "1" else node.left
    if not node.left:
        out += node.symbols
        node = root
print("".join(out) == text, round(-sum(n * log2(n / len(text)) for n in freq.values()), 3), len(bits))
