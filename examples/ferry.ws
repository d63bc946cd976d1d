@title: The Last Ferry
@vars
  coins: 2
  fare: 5

{{
  bag = {}
  function carrying()
    if #bag == 0 then return "nothing" end
    return table.concat(bag, " and ")
  end
}}

:: Start
{| Fog lies on the river. | The ferryman taps his oar. }
You have $coins {$coins == 1: coin | coins} and carry {{ carrying() }}.

+ [Search the reeds] {do table.insert(bag, "a brass bell")} -> Reeds
+ {#bag > 0} [Sell what you found] {$coins += 4 * #bag; table.remove(bag)} -> Start
* {$coins >= $fare} [Pay the ferryman] {$coins -= $fare} -> Far Bank
* [Walk home] -> END

:: Reeds
Something rings against your boot.
* [Go back] -> BACK

:: Far Bank
The boat slides across.
{$coins > 0}
You even have $coins left for supper.
{else}
You arrive with empty pockets.
{/}
