{{
  -- Compiled code counts these loops in integers, until a start, a step or a limit does not allow it.
  function up(row, k, step, last)
    local total = 0
    while k <= last do
      total += row[k] or 100
      k += step
    end
    return total .. " " .. k
  end
  function down(row, k, last)
    local total = 0
    while k > last do
      total += row[k + 1] or 100
      k += -1
    end
    return total .. " " .. k
  end
  local row = {1, 2, 3, 4, 5, 6, 7, 8}
  for round = 1, 2000 do up(row, 1, 1, 8) down(row, 7, 0) end
  print(up(row, 1, 2, 7), up(row, 1, 1, 3.5), down(row, 4, 1), down(row, 4, 1.5))
  print(up(row, 1, 1.5, 4), up(row, 1.5, 1, 3), down(row, 2.5, 0))
  print(up(row, 1, 2 ^ 41, 2 ^ 41), up(row, 1, 1, 0 / 0))
}}
