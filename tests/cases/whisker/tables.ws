{{
  local function listed(t, each)
    local parts = {}
    for k, v in each(t) do parts[#parts + 1] = tostring(k) .. "=" .. tostring(v) end
    return table.concat(parts, " ")
  end
  local t = {z = 1, "a", [true] = 2, [4] = "d", "b"; [0.5] = 3}
  print(#t, listed(t, pairs))
  t[3] = "c"
  print(#t, listed(t, ipairs))
  t[2] = nil
  t.z = nil
  print(#t, t[3], t.z, t[nil], t[1] == t[true], #{1, nil, 3})

  local mixed = {"a", "b", "c", name = "n"}
  mixed[4] = "d"
  mixed[2] = nil
  print(listed(mixed, pairs))

  local key, left = {}, {a = 1, b = 2, c = 3}
  left[key] = 4
  for k, v in pairs(left) do left.b = nil print(k, v) end
  print(left[key], left[{}], key == key, key == {})

  local list = {3, 1}
  table.insert(list, 2)
  table.insert(list, 1, 5)
  print(table.concat(list, ","), table.remove(list), table.remove(list, 1), table.remove({}), #list)
  local words = {"pear", "fig", "apple"}
  table.sort(words)
  print(table.concat(words, " ", 2), table.concat(words, "", 1, 1), table.concat({}))

  local squares = {}
  for i = 50000, 1, -1 do squares[i] = i * i end
  print(#squares, squares[300])
}}
