"""Edit distance, longest common subsequence and local alignment of DNA strands."""

import random


def edit_distance(a, b):
    previous = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        current = [i]
        for j, y in enumerate(b, 1):
            current.append(min(previous[j] + 1, current[-1] + 1, previous[j - 1] + (x != y)))
        previous = current
    return previous[-1]


def longest_common_subsequence(a, b):
    table = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i in range(1, len(a) + 1):
        for j in range(1, len(b) + 1):
            if a[i - 1] == b[j - 1]:
                table[i][j] = table[i - 1][j - 1] + 1
            else:
                table[i][j] = max(table[i - 1][j], table[i][j - 1])
    letters = []
    i, j = len(a), len(b)
    while i > 0 and j > 0:
        if a[i - 1] == b[j - 1]:
            letters.append(a[i - 1])
            i, j = i - 1, j - 1
        elif table[i - 1][j] >= table[i][j - 1]:
            i -= 1
        else:
            j -= 1
    return "".join(reversed(letters))


def local_alignment(a, b, match=2, mismatch=-1, gap=-2):
    best = 0
    above = [0] * (len(b) + 1)
    for i in range(len(a)):
        row = [0] * (len(b) + 1)
        for j in range(len(b)):
            diagonal = above[j] + (match if a[i] == b[j] else mismatch)
            row[j + 1] = max(0, diagonal, above[j + 1] + gap, row[j] + gap)
        best = max(best, max(row))
        above = row
    return best


def mutate(strand, rate):
    return "".join(random.choice("ACGT") if random.random() < rate else base for base in strand if random.random() > rate / 4)


if __name__ == "__main__":
    random.seed(11)
    original = "".join(random.choice("ACGT") for _ in range(900))
    for rate in (0.05, 0.2, 0.6):
        copy = mutate(original, rate)
        common = longest_common_subsequence(original, copy)
        print(rate, edit_distance(original, copy), len(common), common[:20], local_alignment(original, copy))
