:: Start
{do whisker.passage.go("Nowhere")}
