"""Breadth-first search of every position of the 8-puzzle."""

from collections import Counter, deque

GOAL = (1, 2, 3, 4, 5, 6, 7, 8, 0)


def moves(board):
    blank = board.index(0)
    row, column = divmod(blank, 3)
    for dr, dc in [(-1, 0), (1, 0), (0, -1), (0, 1)]:
        r, c = row + dr, column + dc
        if 0 <= r < 3 and 0 <= c < 3:
            tiles = list(board)
            other = r * 3 + c
            tiles[blank], tiles[other] = tiles[other], tiles[blank]
            yield tuple(tiles)


def explore(start):
    depth = {start: 0}
    queue = deque([start])
    while queue:
        board = queue.popleft()
        for following in moves(board):
            if following not in depth:
                depth[following] = depth[board] + 1
                queue.append(following)
    return depth


if __name__ == "__main__":
    depth = explore(GOAL)
    histogram = Counter(depth.values())
    hardest = max(histogram)
    print(len(depth), "positions; the commonest depths:", histogram.most_common(3))
    print(hardest, "moves:", sorted(board for board, d in depth.items() if d == hardest))
