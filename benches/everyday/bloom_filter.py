"""A Bloom filter built on FNV-1a, fed by 64-bit random number generators."""

MASK = (1 << 64) - 1


def fnv1a(text):
    h = 0xCBF29CE484222325
    for ch in text:
        h ^= ord(ch)
        h = (h * 0x100000001B3) & MASK
    return h


def splitmix(x):
    x = (x + 0x9E3779B97F4A7C15) & MASK
    x = ((x ^ (x >> 30)) * 0xBF58476D1CE4E5B9) & MASK
    x = ((x ^ (x >> 27)) * 0x94D049BB133111EB) & MASK
    return x ^ (x >> 31)


class XorShift:
    def __init__(self, seed):
        self.state = seed

    def next(self):
        x = self.state
        x ^= (x << 13) & 0xFFFFFFFFFFFFFFFF
        x ^= x >> 7
        x ^= (x << 17) & 0xFFFFFFFFFFFFFFFF
        self.state = x
        return x


def lcg(seed):
    while True:
        seed = (seed * 6364136223846793005 + 1442695040888963407) % 2**64
        yield seed >> 33


class BloomFilter:
    def __init__(self, size, hashes):
        self.bits = bytearray(size)
        self.hashes = hashes

    def positions(self, key):
        h = fnv1a(key)
        for _ in range(self.hashes):
            h = splitmix(h)
            yield h % len(self.bits)

    def add(self, key):
        for position in self.positions(key):
            self.bits[position] = 1

    def __contains__(self, key):
        return all(self.bits[position] for position in self.positions(key))


def main():
    count = 45000
    bloom = BloomFilter(count * 8, 4)
    rng = XorShift(88172645463325252)
    for _ in range(count):
        bloom.add(f"user{rng.next() % 1000000}")
    numbers = lcg(42)
    false_positives = sum(f"guest{next(numbers)}" in bloom for _ in range(count))
    print(f"{sum(bloom.bits)} bits set, {false_positives / count:.3%} false positives")
    buckets = [0] * 8
    for _ in range(count * 10):
        buckets[rng.next() >> 61] += 1
    print(buckets)


if __name__ == "__main__":
    main()
