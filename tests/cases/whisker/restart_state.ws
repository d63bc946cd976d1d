@vars
  lives: 2
{{ print("header") }}
:: Start
{| first | again} $lives ${$extra or "none"} ${whisker.visited()}
{do whisker.state.set("extra", "set"); lives -= 1}
+ [Stay] -> Start
* [Restart] -> RESTART
