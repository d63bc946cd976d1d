:: Start
{| a | b | c} {&| x | y} <{!| 1 | 2}> <{* once}> {~| same | same} {| {&| p | q} }
{whisker.visited() < 4}
-> Start
{/}
