{{
  -- Counts primes with the sieve of Eratosthenes, to a higher limit each round.
  function count_primes(limit)
    local is_prime = {}
    for k = 1, limit do is_prime[k] = true end
    local i = 2
    while i * i <= limit do
      if is_prime[i] then
        local j = i * i
        while j <= limit do
          is_prime[j] = false
          j += i
        end
      end
      i += 1
    end
    local count = 0
    for k = 2, limit do
      if is_prime[k] then count += 1 end
    end
    return count
  end

  function total_count(rounds)
    local total = 0
    for r = 0, rounds - 1 do
      total += count_primes(1000000 + 100 * r)
    end
    return total
  end

  print(total_count(100))
}}
