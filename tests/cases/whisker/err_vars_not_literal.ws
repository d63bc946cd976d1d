@vars
  a: 1
  b: 1 + 1
:: Start
