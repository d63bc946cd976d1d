from abc import ABC, abstractmethod
from dataclasses import dataclass


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Shape(ABC):
    @abstractmethod
    def area(self):
        return 0

    @property
    @abstractmethod
    def name(self): ...

    @classmethod
    @abstractmethod
    def unit(cls): ...


class Named(Shape):
    name = "named"

    @classmethod
    def unit(cls):
        return cls(1)


@dataclass
class Square(Named):
    side: int

    def area(self):
        return super().area() + self.side**2


class Vague(Square):
    @staticmethod
    @abstractmethod
    def colour(): ...


class Unchecked:
    @abstractmethod
    def area(self):
        return 1


for action in Shape, Named, Square.unit, Vague.unit, Unchecked().area:
    attempt(action)
print(sum(Square(side).area() for side in range(50)), isinstance(Square(2), Shape), sorted(Shape.__abstractmethods__))
