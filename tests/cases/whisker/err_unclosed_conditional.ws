:: Start
Text.
{true}
More.
:: Next
{/}
