// Variables come first, wherever they stand.
{{ print("set up", gold) function double(n) return n * 2 end }}
@vars
  gold: -5 // debt

  // a comment
  name: 'Bo'
  brave: true
  type: nil
@start: The Gate
{{ "not shown"
}}

:: Start
Wrong.

:: The Gate // a comment
@tags: ignored
@onEnter: gold = double(gold); print("enter")
$name $gold $brave ${$type == nil} ${type(type)}
