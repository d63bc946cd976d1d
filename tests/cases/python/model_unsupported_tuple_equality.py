from collections import namedtuple

print("reached")


class Key(namedtuple("Key", "name rank")):
    def __eq__(self, other):
        return self.name == other.name
