from random import Random
print("reached")

class Loaded(Random):
    pass
