:: A
Text.
:: A
