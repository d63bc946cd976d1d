{{
  type = 1
}}
