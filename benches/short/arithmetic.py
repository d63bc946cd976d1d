# One loop at module level. Size: turns.
import sys

total = 0.0
for i in range(int(sys.argv[1])):
    total += (i % 7) * 0.5 - 1 / (i + 1)
print(round(total, 6))
