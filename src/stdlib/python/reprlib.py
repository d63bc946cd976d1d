"""Reprs of a limited size."""

from itertools import islice as _islice

__all__ = ["Repr", "repr", "recursive_repr"]


def recursive_repr(fillvalue="..."):
    def decorate(method):
        printing = set()

        def guarded(self):
            if id(self) in printing:
                return fillvalue
            printing.add(id(self))
            try:
                return method(self)
            finally:
                printing.remove(id(self))

        for name in "__module__", "__name__", "__qualname__", "__doc__":
            setattr(guarded, name, getattr(method, name))
        return guarded

    return decorate


def _in_order(items):
    try:
        return sorted(items)
    except Exception:
        return list(items)


class Repr:
    def __init__(self):
        self.fillvalue = "..."
        self.maxlevel = self.maxtuple = self.maxlist = self.maxset = self.maxfrozenset = self.maxdeque = 6
        self.maxarray, self.maxdict, self.maxstring, self.maxlong, self.maxother = 5, 4, 30, 40, 30

    def repr(self, x):
        return self.repr1(x, self.maxlevel)

    def repr1(self, x, level):
        return getattr(self, "repr_" + type(x).__name__.replace(" ", "_"), self.repr_instance)(x, level)

    def _items(self, items, level, most, show=None):
        if level <= 0 and items:
            return self.fillvalue
        shown = [(show or self.repr1)(item, level - 1) for item in _islice(items, most)]
        return ", ".join(shown + [self.fillvalue] * (len(items) > most))

    def _elide(self, text, most):
        if len(text) <= most:
            return text
        kept = max(most - 3, 0)
        return text[: kept // 2] + self.fillvalue + text[len(text) - (kept + 1) // 2 :]

    def repr_tuple(self, x, level):
        return f"({self._items(x, level, self.maxtuple)}{',' if len(x) == 1 and level > 0 else ''})"

    def repr_list(self, x, level):
        return f"[{self._items(x, level, self.maxlist)}]"

    def repr_array(self, x, level):
        return f"array('{x.typecode}', [{self._items(x, level, self.maxarray)}])" if x else f"array('{x.typecode}')"

    def repr_set(self, x, level):
        return "{%s}" % self._items(_in_order(x), level, self.maxset) if x else "set()"

    def repr_frozenset(self, x, level):
        return "frozenset({%s})" % self._items(_in_order(x), level, self.maxfrozenset) if x else "frozenset()"

    def repr_deque(self, x, level):
        return f"deque([{self._items(x, level, self.maxdeque)}])"

    def repr_dict(self, x, level):
        def show(key, level):
            return f"{self.repr1(key, level)}: {self.repr1(x[key], level)}"

        return "{%s}" % self._items(_in_order(x), level, self.maxdict, show)

    def repr_str(self, x, level):
        text = f"{x[: self.maxstring]!r}"
        if len(text) <= self.maxstring:
            return text
        kept = max(self.maxstring - 3, 0)
        text = f"{x[: kept // 2] + x[len(x) - (kept + 1) // 2 :]!r}"
        return text[: kept // 2] + self.fillvalue + text[len(text) - (kept + 1) // 2 :]

    def repr_int(self, x, level):
        return self._elide(f"{x!r}", self.maxlong)

    def repr_instance(self, x, level):
        try:
            return self._elide(f"{x!r}", self.maxother)
        except Exception:
            return f"<{type(x).__name__} instance at {id(x):#x}>"


aRepr = Repr()
repr = aRepr.repr
