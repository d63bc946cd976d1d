"""
Shortest paths on a weighted graph.

>>> Graph([("a", "b", 1)]).distances("a")[0]["b"]
1
"""
from __future__ import annotations

import heapq
import math
from collections import defaultdict
from typing import Iterable, Optional


class Graph:
    def __init__(self, edges: Iterable[tuple[str, str, int]]) -> None:
        self.adj: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for u, v, w in edges:
            self.adj[u].append((v, w))
            self.adj[v].append((u, w))

    def distances(self, source: str) -> tuple[dict[str, float], dict[str, Optional[str]]]:
        if source not in self.adj:
            msg = f"Unknown vertex {source!r}"
            raise KeyError(msg)
        dist = dict.fromkeys(self.adj, math.inf)
        prev = {source: None}
        dist[source] = 0
        queue = [(0, source)]
        while queue:
            d, u = heapq.heappop(queue)
            if d > dist[u]:
                continue
            for v, w in self.adj[u]:
                if (alt := d + w) < dist[v]:
                    dist[v], prev[v] = alt, u
                    heapq.heappush(queue, (alt, v))
        return dist, prev


if __name__ == "__main__":
    import doctest

    doctest.testmod()
    g = Graph([("A", "B", 7), ("A", "C", 9), ("A", "F", 14), ("B", "C", 10), ("B", "D", 15), ("C", "D", 11),
               ("C", "F", 2), ("D", "E", 6), ("E", "F", 9), ("X", "Y", 1)])
    dist, prev = g.distances("A")
    for node in sorted(dist):
        path, step = [], node
        while step in prev:
            path[:0] = step
            step = prev[step]
        print(f"{node}: {dist[node]:>4}  {' -> '.join(path) or 'unreachable'}")
    try:
        g.distances("Q")
    except KeyError as e:
        print("error:", e)
