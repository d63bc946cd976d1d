{{
  -- Counters that are used as keys, and that stop being whole, small or positive.
  function walk(t, from, to, step)
    local sum, at = 0, from
    while at <= to do
      sum += (t[at] or 0.25) + at
      at += step
    end
    return sum
  end
  local t = {}
  for k = 1, 100 do t[k] = k * 2 end
  local total = 0
  for round = 1, 400 do total += walk(t, 1, 100, 1) end
  print(total, walk(t, 1, 3, 0.5), walk(t, -2, 2, 1), walk(t, 1, 3e9, 1e9))
}}
