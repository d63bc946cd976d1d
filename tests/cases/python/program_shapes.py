import math


class Shape:
    count = 0

    def __init__(self, name=None, **extras):
        super().__init__(**extras)
        Shape.count += 1
        self.name = name or self.__class__.__name__.lower()

    def area(self):
        raise NotImplementedError(f"{type(self).__name__} must define area()")

    def __format__(self, spec):
        return f"{self.name} of area {self.area():{spec or 'g'}}"

    def __lt__(self, other):
        return self.area() < other.area()


class Coloured:
    def __init__(self, colour="black"):
        self.colour = colour


class Circle(Shape):
    def __init__(self, radius, **kw):
        super(Circle, self).__init__(**kw)
        self.radius = radius

    @property
    def radius(self):
        return self._radius

    @radius.setter
    def radius(self, value):
        if not isinstance(value, (int, float)) or value < 0:
            raise ValueError("bad radius: {!r}".format(value))
        self._radius = value

    def area(self):
        return math.pi * self.radius ** 2


class Polygon(Shape):
    def __init__(self, *points, **kw):
        Shape.__init__(self, **kw)
        self.points = points

    def area(self):
        ring = zip(self.points, self.points[1:] + self.points[:1])
        return abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in ring)) / 2

    @classmethod
    def regular(cls, n, **kw):
        return cls(*[(math.cos(a), math.sin(a)) for a in (math.tau * i / n for i in range(n))], **kw)


class Tile(Polygon, Coloured):
    pass


shapes = [Circle(1), Polygon((0, 0), (4, 0), (0, 3), name="triangle"), Tile.regular(6, colour="teal")]
for s in sorted(shapes):
    print(f"{s:.3f}", "|", format(s), "|", getattr(s, "colour", "-"), hasattr(s, "points"))
print([c.__name__ for c in Tile.__mro__], Shape.count, shapes[0].__dict__)
for attempt in [Shape().area, lambda: Circle("2"), lambda: Circle(), lambda: shapes[0].diameter, lambda: Tile(size=1)]:
    try:
        attempt()
    except Exception as e:
        print(e.__class__.__name__ + ":", e)
