{{ empty = {} full = {x = 1} }}
{0}a{elif ""}b{elif empty}c{elif full}d{else}e{/}
{ true }
  outer
  { false }

    hidden
  { else }
    inner
  { / }
{/}
[{1 > 2: yes}] [{ 1 < 2 :  yes  |  no  }] [{false: a | {true: b | c}}] [{true: a\|b: c | d}]
{true:
  first
  second
| other }
{ {{ 0 == "0" }} : same | different} ${ {{ 2 ^ 3 }} + 1 }
{$n = 1}{$n += 2}{do if n == 3 then n = n * 2 end}$n
{do for i = 1, 3 do n = n + i end}$n ${5--3}
