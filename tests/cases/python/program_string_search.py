def prefix_function(s):
    pi = [0] * len(s)
    for i in range(1, len(s)):
        k = pi[i - 1]
        while k and s[i] != s[k]:
            k = pi[k - 1]
        pi[i] = k + (s[i] == s[k])
    return pi


def kmp(text, pattern):
    return [i - 2 * len(pattern) for i, k in enumerate(prefix_function(pattern + "\0" + text)) if k == len(pattern)]


def find_all(text, pattern):
    at = -1
    while (at := text.find(pattern, at + 1)) != -1:
        yield at


def bwt(s):
    s += "$"
    return "".join(s[i - 1] for i in sorted(range(len(s)), key=lambda i: s[i:]))


def complete(trie, prefix=""):
    for ch, child in sorted(trie.items()):
        yield from complete(child, prefix + ch) if ch else [prefix]


def justify(words, width):
    line = []
    for word in words:
        if len(" ".join(line + [word])) > width:
            for i in range(width - sum(map(len, line))):
                line[i % (len(line) - 1 or 1)] += " "
            yield "".join(line)
            line.clear()
        line.append(word)
    yield " ".join(line).ljust(width)


dna = "GATTACAGATTACCATTAGATTACA"
print(kmp(dna, "ATTA"), kmp(dna, "ATTA") == [*find_all(dna, "ATTA")], bwt(dna), dna[::-1].translate({65: "T", 84: "A", 67: "G", 71: "C"}))
words = "a man a plan a canal panama said the planner and planted a banana plant".split(" ")
trie = {}
for word in words:
    node = trie
    for ch in word:
        node = node.setdefault(ch, {})
    node[""] = None
print(list(complete(trie["p"]["l"], "pl")), trie["m"])
squashed = "".join(words)
print(max((squashed[i:j] for i in range(9) for j in range(i, 30) if squashed[i:j] == squashed[i:j][::-1]), key=len))
for line in justify(words, 22):
    print("|%s|" % line)
