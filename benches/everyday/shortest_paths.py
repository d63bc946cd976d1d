"""Dijkstra on a road network, and A* across hilly ground."""

import heapq
import random
from collections import defaultdict


def dijkstra(graph, source):
    distance = {source: 0}
    queue = [(0, source)]
    while queue:
        d, node = heapq.heappop(queue)
        if d > distance[node]:
            continue
        for neighbour, length in graph[node]:
            candidate = d + length
            if candidate < distance.get(neighbour, float("inf")):
                distance[neighbour] = candidate
                heapq.heappush(queue, (candidate, neighbour))
    return distance


def a_star(ground, start, goal):
    size = len(ground)
    cost = {start: 0}
    done = set()
    frontier = [(0, start)]
    while frontier:
        _, here = heapq.heappop(frontier)
        if here == goal:
            return cost[here], len(done)
        if here in done:
            continue
        done.add(here)
        row, column = here
        for dr, dc in ((0, 1), (1, 0), (0, -1), (-1, 0)):
            r, c = row + dr, column + dc
            if 0 <= r < size and 0 <= c < size:
                total = cost[here] + ground[r][c]
                if (r, c) not in cost or total < cost[r, c]:
                    cost[r, c] = total
                    heapq.heappush(frontier, (total + abs(goal[0] - r) + abs(goal[1] - c), (r, c)))
    return None


def main():
    random.seed(3)
    towns = 10000
    roads = defaultdict(list)
    for _ in range(towns * 4):
        a, b, length = random.randrange(towns), random.randrange(towns), random.randint(1, 100)
        roads[a].append((b, length))
        roads[b].append((a, length))
    for source in range(3):
        distance = dijkstra(roads, source)
        print(f"from {source}: {len(distance)} towns, furthest {max(distance.values())}, total {sum(distance.values())}")
    size = 180
    ground = [[random.randint(1, 9) for _ in range(size)] for _ in range(size)]
    print("cost %d after visiting %d cells" % a_star(ground, (0, 0), (size - 1, size - 1)))


if __name__ == "__main__":
    main()
