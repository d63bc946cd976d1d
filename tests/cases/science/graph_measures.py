# Shortest paths, a spanning tree, PageRank and the spectrum of a random geometric graph.
import heapq

import numpy as np

np.random.seed(12)
n = 16
xy = np.random.random_sample((n, 2))
length = np.sqrt(((xy[:, None] - xy) ** 2).sum(-1))
adj = (length < 0.6) & ~np.eye(n, dtype=bool)
A = adj.astype(int)
degree = A.sum(axis=1)
print("degrees", degree, "edges", np.triu(A).sum(), "triangles", np.trace(A @ A @ A) // 6)

dist = np.where(adj, length, np.inf)
dist[np.diag_indices(n)] = 0
for k in range(n):
    np.minimum(dist, dist[:, [k]] + dist[[k], :], out=dist)
print("diameter", dist[np.isfinite(dist)].max(), "centre", dist.max(1).argmin())


def dijkstra(source):
    best = np.full(n, float("inf"))
    parent = -np.ones(n, dtype=np.int32)
    best[source] = 0
    heap = [(0.0, source)]
    while heap:
        d, u = heapq.heappop(heap)
        for v in adj[u].nonzero()[0]:
            if d + length[u, v] < best[v]:
                best[v], parent[v] = d + length[u, v], u
                heapq.heappush(heap, (best[v], v))
    return best, parent


best, parent = dijkstra(0)
route = [int(best.argmax())]
while parent[route[-1]] != -1:
    route.append(parent[route[-1]])
print("same as Floyd-Warshall:", np.allclose(best, dist[0]), route[::-1])

label, total = np.arange(n), 0
i, j = np.triu_indices_from(length, 1)
for e in np.argsort(length[i, j]):
    if label[i[e]] != label[j[e]]:
        label[label == label[j[e]]] = label[i[e]]
        total += length[i[e], j[e]]
print("spanning tree", total)

walk = np.divide(A, degree, out=np.full((n, n), 1 / n), where=degree != 0)
rank = np.ones(n) / n
for _ in range(40):
    rank = 0.85 * walk @ rank + 0.15 / n
print("PageRank", np.sort(rank)[:-4:-1].round(5))
print("algebraic connectivity %.5f" % abs(np.linalg.eigvalsh(np.diag(degree) - A)[1]))
