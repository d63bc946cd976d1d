import base64
import binascii
import colorsys
import errno
import fnmatch
import graphlib
import keyword
import reprlib
import stat
from collections.abc import Iterable, Mapping, Sized
from dataclasses import InitVar, field, fields, make_dataclass
from functools import partialmethod, singledispatch, singledispatchmethod
from statistics import NormalDist
from typing import ClassVar, Union


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except (ValueError, TypeError, RuntimeError) as error:
            print(type(error).__name__, error)


for name in "b64", "urlsafe_b64", "b32", "b32hex", "b16":
    texts = [getattr(base64, name + "encode")(b"\xfb\xff\x00hi!"[:length]) for length in range(7)]
    print(texts, getattr(base64, name + "decode")(texts[4]))
show(*[lambda text=text: base64.b64decode(text) for text in ("aG k=\n", "aGk", "aGkhx", "é")])
show(lambda: base64.b64decode("a Gk=", validate=True), lambda: base64.b64encode("text"), lambda: binascii.unhexlify("0g"))
print(base64.encodebytes(bytes(60)), binascii.hexlify(b"abc", ":"))

for name in "yiq", "hls", "hsv":
    there = getattr(colorsys, "rgb_to_" + name)(0.2, 0.7, 0.4)
    print(there, getattr(colorsys, name + "_to_rgb")(*there))
print(errno.ENOENT, errno.errorcode[17], stat.filemode(0o104754), stat.S_ISDIR(0o40755), keyword.iskeyword("del"))
names = ["a.py", "ab.txt", "]", "b-c", "[x"]
print([fnmatch.filter(names, pattern) for pattern in ("*.py", "?[!.]*", "[]a]*", "*[c-a-]*", "[x", "*b*t")])
print(fnmatch.translate("a*b?*[!0-9].txt"))
print(reprlib.repr([list(range(9)), "ab" * 30, 7**90, dict.fromkeys("edcba"), (1,), {2, 1}, [[[[[[1]]]]]], range(10**30)]))
print(list(graphlib.TopologicalSorter({"d": "bc", "c": "a", "b": "a"}).static_order()))
show(graphlib.TopologicalSorter({1: [2], 2: [3], 3: [1], 0: [1]}).prepare, graphlib.TopologicalSorter().get_ready)

scores = NormalDist.from_samples([2.5, 3.1, 2.1, 2.4, 2.7, 3.5])
print(scores, 2 * scores - NormalDist(1, 2), scores.zscore(3), scores.quantiles())
results = [scores.pdf(3), scores.cdf(3), scores.overlap(NormalDist(3)), *scores.samples(2, seed=1)]
print([round(result, 12) for result in results + [scores.inv_cdf(p) for p in (1e-30, 0.01, 0.999)]])
show(lambda: NormalDist(0, -1), lambda: scores.inv_cdf(1))


@singledispatch
def kind(value):
    return "other"


for hint in int, Mapping, Sized, float | None, Union[complex, range]:
    kind.register(hint, lambda value, hint=hint: getattr(hint, "__name__", "Union"))
print([kind(value) for value in (True, {}, [], None, 1j, kind)], kind.__name__, len(kind.registry))
kind.register(Iterable)(lambda value: "Iterable")
show(lambda: kind([]), lambda: kind({}), kind)


class Cell:
    @singledispatchmethod
    def put(self, value, note=""):
        return "any" + note

    @put.register(str)
    def _(self, value, note=""):
        return "text" + note

    @singledispatchmethod
    @classmethod
    def make(cls, value):
        return cls.__name__

    def pair(self, first, second):
        return first, second

    after_one = partialmethod(pair, 1)
    put_text = partialmethod(put, "x", note="!")


print(Cell().put(1), Cell().put("a"), Cell.make(1), Cell().after_one(2), Cell.after_one(Cell(), 3), Cell().put_text())

members = ["x", ("y", int, field(default=5)), ("count", ClassVar[int], 0), ("seed", InitVar[int], 0)]
Point = make_dataclass("Point", members, namespace={"total": lambda self: self.x + self.y}, order=True)
print(Point(1), Point(1).total(), Point(1) < Point(2), [(each.name, each.type) for each in fields(Point)])
show(lambda: make_dataclass("Bad", ["a", "a"]), lambda: make_dataclass("Bad", ["for"]))
