import string
from collections import Counter
from itertools import groupby, pairwise
from operator import itemgetter

TEXT = """The tide came in, and the tide went out. Nobody on the pier -- not the
fisherman, not the fisherman's dog -- thought the tide was in any hurry; and so
the afternoon went, and the gulls went with it. "In and out," said the fisherman."""

words = TEXT.lower().translate(str.maketrans("", "", string.punctuation.replace("'", ""))).split()
counts = Counter(words)
width = max(map(len, counts))
for rank, (word, n) in enumerate(counts.most_common(6), start=1):
    print("%2d. %-*s %s (%.1f%%)" % (rank, width, word, "#" * n, 100 * n / len(words)))
print(Counter(pairwise(words)).most_common(2))
for length, group in groupby(sorted(counts, key=lambda w: (len(w), w)), len):
    print(length, *group)
letters = Counter(filter(str.isalpha, TEXT.upper()))
print(sorted(letters.items(), key=itemgetter(1), reverse=True)[:5])
print("missing:", "".join(sorted(set(string.ascii_uppercase) - letters.keys())))
print(counts["whale"], counts.total(), (counts - Counter(the=9))["the"])
