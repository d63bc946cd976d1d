Sum ${1 + 2
It's the next line.
