@title: T
Stray.
:: Start
Text.
