"""Topological sorting."""

__all__ = ["TopologicalSorter", "CycleError"]


class CycleError(ValueError):
    pass


class TopologicalSorter:
    __class_getitem__ = classmethod(type(list[int]))

    def __init__(self, graph=None):
        self._followers, self._waits = {}, {}
        self._ready, self._out, self._done = None, set(), set()
        for node, predecessors in () if graph is None else graph.items():
            self.add(node, *predecessors)

    def add(self, node, *predecessors):
        if self._ready is not None:
            raise ValueError("Nodes cannot be added after a call to prepare()")
        self._followers.setdefault(node, [])
        self._waits[node] = self._waits.get(node, 0) + len(predecessors)
        for predecessor in predecessors:
            self._followers.setdefault(predecessor, []).append(node)

    def prepare(self):
        if self._ready is not None:
            raise ValueError("cannot prepare() more than once")
        self._ready = [node for node in self._followers if not self._waits.get(node)]
        # A search in depth, which keeps its own stack since chains may be long.
        path, choices, is_on_path = [], [iter(self._followers)], {}
        while choices:
            for node in choices[-1]:
                if node not in is_on_path:
                    is_on_path[node] = True
                    path.append(node)
                    choices.append(iter(self._followers[node]))
                    break
                if is_on_path[node]:
                    raise CycleError("nodes are in a cycle", [*path[path.index(node) :], node])
            else:
                choices.pop()
                if path:
                    is_on_path[path.pop()] = False

    def _require_prepared(self):
        if self._ready is None:
            raise ValueError("prepare() must be called first")

    def get_ready(self):
        self._require_prepared()
        ready, self._ready = tuple(self._ready), []
        self._out.update(ready)
        return ready

    def is_active(self):
        self._require_prepared()
        return bool(self._ready or self._out)

    def __bool__(self):
        return self.is_active()

    def done(self, *nodes):
        self._require_prepared()
        for node in nodes:
            if node not in self._followers:
                raise ValueError(f"node {node!r} was not added using add()")
            if node not in self._out:
                state = "was already marked done" if node in self._done else "was not passed out (still not ready)"
                raise ValueError(f"node {node!r} {state}")
            self._out.remove(node)
            self._done.add(node)
            for follower in self._followers[node]:
                self._waits[follower] -= 1
                if not self._waits[follower]:
                    self._ready.append(follower)

    def static_order(self):
        self.prepare()
        while ready := self.get_ready():
            yield from ready
            self.done(*ready)
