@vars
  keys: 0
:: Start
@onExit: print("exit")
* [keys > 0] [Bracket condition] -> Start
+ { keys == 0 } [  Take the {keys == 0: first | next} key  ] {$keys += 1} -> Start
* [Condition after] { keys > 5 } -> Start
* [Script action] {{ print("action") }} -> Room
* [Redirect] {whisker.passage.go("Room")} -> Nowhere
* [Back with no history] -> BACK

:: Room
+ [Dropped] -> END
In {{ whisker.passage.current().title }}, visit ${whisker.visited()}.
{whisker.visited() == 2}
  {do whisker.passage.go("Last")}This line finishes.
  This one is skipped.
{/}
* [It's \[fine\]] -> BACK

:: Last
${whisker.passage.exists("Room")} ${whisker.passage.exists("room")} ${whisker.visited("Start")}
* [Stop] -> END
