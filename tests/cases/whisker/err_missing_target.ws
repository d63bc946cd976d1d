:: Start
* [Fine] -> END
{false}{/}
-> Nowhere
