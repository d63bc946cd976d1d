
@author: "someone // else"

  Indented, with trailing blanks.   


/* a comment

   over lines */
See http://example.com and 1/2. // dropped
Costs $5, a lone $ and a | b ] c } stay. /* gone */Here.
\$x \{a\} \[b\] \| \: \\ \q a\tb\nc
$name = "Ada"; _n = 2
$name's $_n.${"// kept"}
{{ print("ahead") }}behind {{ nil }}{{ local a = 1 }}{{ return "shown", 2 }}
{do print("  raw  ")}
$name == text
*[emphasis]* and + signs
@late: is text

