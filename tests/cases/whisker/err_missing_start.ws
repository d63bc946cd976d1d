@start: Nowhere
:: Start
Text.
