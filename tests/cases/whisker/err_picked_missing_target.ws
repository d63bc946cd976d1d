:: Start
* [Fine] -> Start
* [Broken] -> Nowhere
