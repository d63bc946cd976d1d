from collections import namedtuple

print("reached")
Key = namedtuple("Key", "name rank")

Key.__eq__ = lambda self, other: self.name == other.name
