{{
  local a, b, c = 1, 2
  a, b = b, a
  local t, i = {}, 1
  i, t[i] = 2, "first"
  t.n = 1; t.n += 2; t["n"] -= 1
  print(a, b, c, t[1], t[2], t.n)

  local x = 1
  do local x = x + 1 print(x) end
  local print, type = print, "hidden"
  $x = "story"
  print(x, $x, type)

  local seen, limit = "", 3
  for n = 1, limit do limit = 0 n = n * 2 seen = seen .. n end
  for n = 1, 0 do seen = "never" end
  for n = 1, 2, 0.5 do seen = seen .. " " .. n end
  local down = -1
  for n = 2, 1, down do seen = seen .. " " .. n end
  print(seen)

  local getters = {}
  for n = 1, 3 do getters[n] = function() n = n + 10 return n end end
  print(getters[1](), getters[1](), getters[3]())

  local tries = 0
  repeat local done = tries == 2 tries += 1 until done
  if tries == 1 then print("one") elseif tries == 3 then print("three") else print("other") end

  function t.add(p, q) return p + (q or 100) end
  function t:get() return self.n end
  print(t.add(1), t.add(1, 2, 3), t:get());
  (function() print("called") end)()
  local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
  print(depth(10000))
}}
{{ x }}
