{{
  local function none() end
  local function three() return 1, 2, 3 end
  local function more() return 0, three() end
  local function second(a, b) return b end
  print(three(), three())
  print((three()))
  print(more())
  print("nothing follows", none())
  print(none(), second(three()), three() + 1)
  local a, b, c, d = three()
  local e, f = none()
  local g, h = three(), 9
  print(a, b, c, d, e, f, g, h)
  print(#{three()}, #{three(), three()}, #{three(), x = 1}, #{none()}, math.max(three()))
}}
