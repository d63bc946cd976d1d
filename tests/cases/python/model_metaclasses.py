from abc import ABC, ABCMeta, abstractmethod, abstractproperty, update_abstractmethods


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Recording(dict):
    def __init__(self):
        super().__init__(given=41)
        self.order = []

    def __setitem__(self, key, value):
        self.order.append(key)
        super().__setitem__(key, value)


class Meta(type):
    @classmethod
    def __prepare__(mcs, name, bases, **options):
        print("prepare", name, bases, options)
        return Recording()

    def __new__(mcs, name, bases, namespace, **options):
        print("new", namespace.order)
        return super().__new__(mcs, name, bases, dict(namespace))

    def __init__(cls, name, bases, namespace, size=0):
        super().__init__(name, bases, namespace)
        cls.size = size

    def __call__(cls, *args):
        return "made", super().__call__(*args).n

    def __len__(cls):
        return cls.size

    def __iter__(cls):
        return iter(range(cls.size))

    def __getitem__(cls, key):
        return key * 2

    def __repr__(cls):
        return f"<{cls.__name__} of {cls.size}>"

    def __add__(cls, other):
        return cls.size + other

    def __instancecheck__(cls, value):
        return value == cls.size

    def __subclasscheck__(cls, other):
        return other is int

    def __getattr__(cls, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return f"no {name}"

    @property
    def double(cls):
        return cls.size * 2

    def describe(cls):
        return cls.__name__.lower()


class Thing(metaclass=Meta, size=3):
    "A thing."
    a = given + 1
    a += 1
    gone = 1
    del gone

    def __init__(self, n):
        self.n = n


class Empty(Thing):
    pass


print(Thing, str(Thing), f"{Thing}", type(Thing), type(Meta), Thing.a, Thing.__doc__, Thing(4), Empty(5))
print(len(Thing), list(Thing), 2 in Thing, Thing[4], Thing + 1, bool(Thing), bool(Empty), Thing.double, Thing.other)
print(isinstance(3, Thing), isinstance(4, (str, Thing)), issubclass(int, Thing), isinstance(Thing, type), Thing.describe())
attempt(lambda: setattr(Thing, "double", 1))
attempt(lambda: object.__new__(Thing).describe)
attempt(lambda: type("X", (Thing, ABC), {}))
attempt(lambda: type("X", 1, {}))
attempt(lambda: type("X", (int, str), {}))
attempt(lambda: type("X", (bool,), {}))
attempt(lambda: type(1, 2))
Point = type("Point", (), {"norm": lambda self: 1, "__module__": "shapes"})
print(Point, Point().norm(), Point.__qualname__, Point.__bases__)


class Made(metaclass=lambda name, bases, namespace: sorted(namespace)):
    x = 1


print(Made)


class Shape(ABC):
    @abstractmethod
    def area(self): ...

    @property
    @abstractmethod
    def name(self): ...

    @classmethod
    @abstractmethod
    def unit(cls): ...

    @abstractproperty
    def sides(self): ...


class Half(Shape):
    name = sides = "half"

    @classmethod
    def unit(cls):
        return cls()


class Duck:
    def quack(self):
        pass


class Quacker(metaclass=ABCMeta):
    @classmethod
    def __subclasshook__(cls, other):
        return hasattr(other, "quack") or NotImplemented


attempt(Shape)
attempt(Half)
Half.area = lambda self: 1
print(update_abstractmethods(Half).unit().area(), type(Shape), sorted(Shape.__abstractmethods__))
print(isinstance(Duck(), Quacker), isinstance(1, Quacker), issubclass(Duck, Shape), Half.register(Duck), issubclass(Duck, Shape))
attempt(lambda: Half.register(Shape))
attempt(lambda: Shape.register(1))
attempt(lambda: issubclass(1, Shape))


class Loose(type):
    pass


class A(metaclass=Loose):
    def __init__(self):
        self.n = 1


class B(metaclass=Loose):
    pass


class Late:
    pass


def hot(n):
    total, late, mixed = 0, Late(), [Half(), Duck(), Late(), 1.5, A()]
    for i in range(n):
        total += isinstance(late, Shape) + 2 * isinstance(mixed[i % 5], Shape) + 4 * (A == B) + 8 * isinstance(late, A)
        total += A().n + isinstance(i, Thing)
        if i == n // 5:
            Shape.register(Late)
        elif i == n // 4:
            Loose.__eq__ = lambda cls, other: True
        elif i == n // 3:
            Loose.__instancecheck__ = lambda cls, value: i % 2
        elif i == n // 2:
            late.n = 100
            Loose.__call__ = lambda cls: late
    return total


print(hot(3000))
