:: Start
_t = 1
-> Next
:: Next
$_t
