{{
  local function check(n)
    if n > 1 then error("too big") end
  end
  check(1) check(2)
}}
