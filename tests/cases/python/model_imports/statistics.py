ORIGIN = "a sibling shadows the library"
