import itertools as it
import random
from collections import Counter

RANKS, SUITS = "23456789TJQKA", "♣♦♥♠"
NAMES = {(1, 1, 1, 1, 1): "high card", (2, 1, 1, 1): "pair", (2, 2, 1): "two pair", (3, 1, 1): "trips",
         (3, 1, 2): "straight", (3, 1, 3): "flush", (3, 2): "full house", (4, 1): "quads", (5,): "straight flush"}


class Card:
    def __init__(self, rank, suit):
        self.rank = rank
        self.suit = suit

    def __repr__(self):
        return self.rank + self.suit

    def __int__(self):
        return RANKS.index(self.rank)

    def __hash__(self):
        return hash((int(self), SUITS.find(self.suit)))

    def __eq__(self, other):
        return repr(self) == repr(other)


def score(hand):
    shape, ranks = zip(*sorted(((n, r) for r, n in Counter(map(int, hand)).items()), reverse=True))
    if len(shape) == 5:
        straight, flush = ranks[0] - ranks[4] == 4, len({c.suit for c in hand}) == 1
        shape = [[shape, (3, 1, 3)], [(3, 1, 2), (5,)]][straight][flush]
    return shape, ranks


random.seed(99)
deck = list(it.starmap(Card, it.product(RANKS, SUITS)))
random.shuffle(deck)
table = deck[:5]
del deck[:5]
print("table:", table, set(table))
for player in "North", "East", "South":
    hole = [deck.pop(), deck.pop()]
    best = max(it.combinations(hole + table, 5), key=score)
    print(f"{player:>5} {hole} {NAMES[score(best)[0]]:<10} {sorted(best, key=int)}")
tally = Counter(NAMES[score(random.sample(deck, k=5))[0]] for _ in range(300))
print(tally)
print(random.choices(list(tally), weights=tally.values(), k=3))
