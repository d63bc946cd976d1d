:: Start
+ [Label]
