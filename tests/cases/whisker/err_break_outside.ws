{{
  break
}}
