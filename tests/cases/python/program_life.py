# Conway's game of life on a set of live cells
from itertools import product, islice

def neighbours(cell):
	x, y = cell
	for dx, dy in product((-1, 0, 1), repeat=2):
		if dx or dy: yield x+dx, y+dy

def generations(board):
	while 1:
		yield board
		seen = {}
		for cell in board:
			for n in neighbours(cell): seen[n] = seen.get(n, 0) + 1
		board = {c for c, k in seen.items() if k == 3 or k == 2 and c in board}

def draw(board):
	xs, ys = zip(*board)
	return '\n'.join(''.join('·█'[(x, y) in board] for x in range(min(xs), max(xs)+1)) for y in range(min(ys), max(ys)+1))

start = {(x, y) for y, row in enumerate(['.##', '##.', '.#.']) for x, ch in enumerate(row) if ch == '#'}
for i, board in enumerate(islice(generations(start), 0, 31, 10)):
	print('generation', i*10, 'population', len(board))
	print(draw(board))
print(board)
