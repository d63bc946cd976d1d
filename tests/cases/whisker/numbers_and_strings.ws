{{
  print(1e6, 0xFF, 1.5e-7, 2 ^ 53, 2 ^ 53 - 1, 1e100, -0, 1 / 0, -1 / 0, 0 / 0, 1..2)
  print(2 ^ -1, -5 % 3, 5 % -3, 5.5 // 2, 1 // 0, 5 % 0, 5 % math.huge)
  print("a\"b\'c\\\$\u{41}", '}}', #"\u{e9}", #"né", "é" > "z", ("é"):byte(1, -1))
  print(string.char(195, 169), ("né"):sub(1, 2) .. ("né"):sub(3), ("né"):upper())
  --[[ a comment with }}
  in it ]] print({}, print, nil, true) -- }}
  local nested = {1, {2}} print(#nested)}}
