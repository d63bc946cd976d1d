{{
  print(tonumber(" 0x10 "), tonumber("-1e2"), tonumber("inf"), tonumber(""), tonumber("1x"), tonumber("ff", 16))
  print(math.abs(-2), math.ceil(1.2), math.floor(-1.2), math.pow(2, 10), math.min(3, 1, 2), math.fmod(-5, 3))
  print(math.sin(0), math.cos(0), math.tan(0), math.exp(0), math.log(1), math.log(8, 2), math.pi, -math.huge)
  print(("hello"):sub(-3), ("hello"):sub(0, 2), ("hello"):sub(4, 2), ("ab"):rep(2, "-"), ("ab"):reverse(), ("A"):lower())
  print(("a.b.c"):find(".", 3))
  print(("abc"):find("x"), ("abc"):len(), ("abc"):byte(), (("abc"):find("")))
  print(string.format("[%5d|%-5d|%05d|%+d|%x|%#x|%.3d]", 42, 42, -42, 7, 255, 255, 5))
  print(string.format("[%f|%.2f|%8.3f|%g|%g|%.3g|%5s|%-5s|%.2s|%s|%%]", 1.5, 2.675, -1, 1e6, 0.5, 1234, "a", "b", "xyz", nil))
  print(assert(1, "two"))

  math.randomseed(7)
  local first = math.random(1000000)
  math.randomseed(7)
  local fraction, roll = whisker.random(), whisker.random(1, 6)
  math.randomseed(7)
  print(first == math.random(1000000), fraction >= 0 and fraction < 1, roll % 1 == 0 and roll >= 1 and roll <= 6)
  whisker.print(whisker.pick("same", "same"), whisker.random(3, 3))

  whisker.state.set("gold", 3)
  print(gold, whisker.state.get("gold"), whisker.state.has("gold"))
  whisker.state.delete("gold")
  print(gold, whisker.state.has("gold"), whisker.passage.current().id)

  function math.sqrt(n) return "replaced" end
  function string.shout(s) return s .. "!" end
  local alias = table
  alias.concat = function() return "aliased" end
  print(math.sqrt(4), ("hey"):shout(), table.concat({}))
}}
