# Life, rule 30 and a sandpile.
import numpy as np


def show(grid, glyphs=".#"):
    print("\n".join("".join(glyphs[c] for c in row) for row in grid))


def life(board):
    p = np.pad(board, 1, mode="wrap")
    h, w = board.shape
    n = sum(p[i : i + h, j : j + w] for i in range(3) for j in range(3)) - board
    return ((n == 3) | (board.astype(bool) & (n == 2))).astype(np.uint8)


board = np.zeros((8, 12), dtype=np.uint8)
board[1:4, 1:4] = [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
seen = {}
while board.tobytes() not in seen:
    seen[board.tobytes()] = len(seen)
    board = life(board)
print("the glider returns after", len(seen), "generations")
print(np.argwhere(board).T)

rule = np.unpackbits(np.array([30], dtype=np.uint8))[::-1]
rows = np.zeros((12, 25), dtype=np.int8)
rows[0, 12] = 1
for t in range(1, len(rows)):
    prev = rows[t - 1]
    rows[t] = rule[(np.roll(prev, 1) << 2) | (prev << 1) | np.roll(prev, -1)]
show(rows)
print("centre column:", rows[:, 12], np.packbits(rows[:8, 12]))

pile = np.zeros((11, 11), dtype=int)
pile[5, 5] = 160
topplings = 0
while (pile >= 4).any():
    spill, pile = np.divmod(pile, 4)
    topplings += spill.sum()
    pile[1:] += spill[:-1]
    pile[:-1] += spill[1:]
    pile[:, 1:] += spill[:, :-1]
    pile[:, :-1] += spill[:, 1:]
show(pile, " .oO")
print(topplings, "topplings; heights", np.bincount(pile.flat))
print("symmetric:", (pile == np.rot90(pile)).all() and np.array_equal(pile, np.fliplr(pile)))
