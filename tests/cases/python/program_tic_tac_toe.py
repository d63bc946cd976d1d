from functools import lru_cache, partial

LINES = [slice(0, 3), slice(3, 6), slice(6, 9), slice(0, 9, 3), slice(1, 9, 3), slice(2, 9, 3), slice(0, 9, 4), slice(2, 7, 2)]
other = {'X': 'O', 'O': 'X'}.get


def winner(board):
    return next((p for p in 'XO' if any(board[line] == p * 3 for line in LINES)), None)


def moves(board, player):
    return [f'{board[:i]}{player}{board[i + 1:]}' for i, c in enumerate(board) if c == '.']


@lru_cache
def value(board, player):
    """The outcome for the player who has just moved."""
    if winner(board):
        return 1 + board.count('.')
    return -max((value(b, other(player)) for b in moves(board, other(player))), default=0)


def queens(n, cols=0, left=0, right=0):
    free, total = ~(cols | left | right) & ((1 << n) - 1), cols.bit_count() == n
    while free:
        bit = free & -free
        free ^= bit
        total += queens(n, cols | bit, (left | bit) << 1, (right | bit) >> 1)
    return total


history, player = ['XO..X....'], 'O'
while '.' in history[-1] and not winner(history[-1]):
    history.append(max(moves(history[-1], player), key=partial(value, player=player)))
    player = other(player)
for row in LINES[:3]:
    print(*(b[row] for b in history), sep='  ')
print('winner:', winner(history[-1]), value.cache_info())
print({n: queens(n) for n in range(1, 8)})
