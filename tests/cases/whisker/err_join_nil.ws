{{
  local s = "a"
  s = s .. nil
}}
