# Work that is nearly all in built-ins, where the JIT has little to gain. Size: ten times the turns.
import sys

counts = {}
for i in range(int(sys.argv[1]) // 10):
    word = str(i * 7919 % 1000).zfill(4)
    for position, letter in enumerate(sorted(word)):
        key = letter.upper() + str(position)
        counts[key] = counts.get(key, 0) + len(word.split("0"))
print(len(counts), sum(counts.values()))
