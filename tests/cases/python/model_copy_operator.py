def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


import copy
import operator
from collections import Counter, defaultdict, deque, namedtuple
from fractions import Fraction

Pair = namedtuple("Pair", "left right")


class Tree:
    def __init__(self, children):
        self.children = children
        self.me = self

    def count(self, extra=0):
        return len(self.children) + extra


class Special:
    def __copy__(self):
        return "shallow"

    def __deepcopy__(self, memo):
        return copy.deepcopy(["deep"], memo)


inner = [1, 2]
original = [inner, inner, {"k": inner}, (inner, 1), Pair(inner, 2), {1, 2}, deque([inner], 3), bytearray(b"x"), Fraction(1, 2)]
shallow, deep = copy.copy(original), copy.deepcopy(original)
inner.append(3)
print(shallow, deep, deep[0] is deep[1] is deep[2]["k"] is deep[3][0] is deep[4].left is deep[6][0], sep="\n")
tree = Tree([Tree([])])
twin, clone = copy.copy(tree), copy.deepcopy(tree)
print(twin.children is tree.children, twin.me is tree, clone.me is clone, clone.children[0] is tree.children[0])
groups = copy.deepcopy(defaultdict(list, a=[1]))
groups["b"].append(2)
frozen = (1, ("a", None))
print(groups, copy.copy(Counter("aab")), copy.deepcopy(frozen) is frozen, copy.copy(Special()), copy.deepcopy([Special()]))
attempt(lambda: copy.copy(x for x in ""))

for name in "add sub mul truediv floordiv mod pow lshift rshift and_ or_ xor lt le eq ne ge gt is_ is_not iadd __or__".split():
    print(name, getattr(operator, name)(7, 2), end="; ")
print(operator.neg(1), operator.invert(1), operator.not_([]), operator.abs(-2), operator.index(True), operator.add)
print(operator.iadd(inner, [4]) is inner, operator.concat("a", "b"), operator.contains(inner, 4), operator.countOf("aba", "a"))
print(operator.itemgetter(1)("abc"), operator.itemgetter(2, 0)("abc"), operator.itemgetter(slice(1, None))("abc"))
print(operator.attrgetter("me.children")(tree) is tree.children, operator.attrgetter("real", "imag")(2j))
print(operator.methodcaller("count", extra=2)(tree), operator.itemgetter(1, "a"), operator.methodcaller("f", 1, k=2))
attempt(lambda: operator.add(1, "a"))
attempt(lambda: operator.add(1))
attempt(lambda: operator.attrgetter(1))
attempt(lambda: operator.itemgetter(5)([]))
attempt(lambda: operator.indexOf([], 1))
