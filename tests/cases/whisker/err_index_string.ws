{{
  local s = "a"
  print(s.len)
}}
