{{
  assert(0, "zero is true")
  assert(nil, "nil is not")
}}
