# Counts primes with the sieve of Eratosthenes, to a higher limit each round.
def count_primes(limit):
    is_prime = [True] * (limit + 1)
    i = 2
    while i * i <= limit:
        if is_prime[i]:
            j = i * i
            while j <= limit:
                is_prime[j] = False
                j += i
        i += 1
    count = 0
    for k in range(2, limit + 1):
        if is_prime[k]:
            count += 1
    return count


def total_count(rounds):
    total = 0
    for r in range(rounds):
        total += count_primes(1000000 + 100 * r)
    return total


print(total_count(100))
