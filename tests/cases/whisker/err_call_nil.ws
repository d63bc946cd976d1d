{{
  missing(1)
}}
