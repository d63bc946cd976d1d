def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Fallback:
    present = 1

    def __getattr__(self, name):
        if name.startswith("no"):
            raise AttributeError(f"nothing called {name}")
        return name.upper()

    @property
    def broken(self):
        return self.nonsense


f = Fallback()
f.own = 2
print(f.present, f.own, f.other, f.broken, hasattr(f, "nope"), getattr(f, "nope", 3), f.word.lower())
attempt(lambda: f.nope)
attempt(lambda: object.__getattribute__(f, "other"))
attempt(lambda: len(f))


class Spy:
    def __init__(self):
        self.x = 1

    def __getattribute__(self, name):
        print("get", name)
        return super().__getattribute__(name)

    def __getattr__(self, name):
        return "fallback"

    def __setattr__(self, name, value):
        print("set", name, value)
        object.__setattr__(self, name, value * 2)

    def __delattr__(self, name):
        print("del", name)
        super().__delattr__(name)

    def method(self):
        return self.x


s = Spy()
s.x += 1
print(s.method(), s.y)
del s.x
print(s.x)


class Positive:
    def __set_name__(self, owner, name):
        print("named", owner.__name__, name)
        self.name = name

    def __get__(self, instance, owner=None):
        return self if instance is None else instance.__dict__[self.name]

    def __set__(self, instance, value):
        if value <= 0:
            raise ValueError(f"{self.name} must be positive")
        instance.__dict__[self.name] = value


class Lazy:
    def __init__(self, function):
        self.function = function

    def __get__(self, instance, owner):
        value = instance.__dict__[self.function.__name__] = self.function(instance)
        return value


class Body:
    mass = Positive()

    def __init__(self, mass):
        self.mass = mass

    @Lazy
    def weight(self):
        print("weighing")
        return self.mass * 10


b = Body(2)
print(b.mass, b.weight, b.weight, vars(b), type(Body.mass).__name__)
attempt(lambda: Body(0))
attempt(lambda: delattr(b, "mass"))


class Failing:
    def __set_name__(self, owner, name):
        raise KeyError(name)


attempt(lambda: type("C", (), {"x": Failing()}))


class Singleton:
    only = None

    def __new__(cls, *args):
        if cls.only is None:
            cls.only = super().__new__(cls)
        return cls.only

    def __init__(self, n):
        self.n = n


class Other:
    def __new__(cls, n):
        return n

    def __init__(self, n):
        print("never")


class Greedy:
    def __new__(cls, n):
        return super().__new__(cls, n)


print(Singleton(1) is Singleton(2), Singleton.only.n, Other(5), type(vars(Other)["__new__"]).__name__)
attempt(lambda: Greedy(1))
attempt(lambda: Singleton.only.__new__(Singleton) is Singleton.only)


class Plugin:
    known = {}

    def __init_subclass__(cls, key=None, **rest):
        super().__init_subclass__(**rest)
        Plugin.known[key] = cls.label()

    @classmethod
    def label(cls):
        return "plugin"


class Fast(Plugin, key="f"):
    @classmethod
    def label(cls):
        return "fast " + super().label()


class Slow(Plugin, **{"key": "s"}):
    pass


print(Plugin.known, Plugin.__subclasses__(), Fast.__subclasses__())
attempt(lambda: type("Bad", (Plugin,), {}, colour=1))


class Stand:
    def __mro_entries__(self, bases):
        return (Fallback,)


class Derived(Stand()):
    def __class_getitem__(cls, item):
        return cls.__name__, item


print(Derived.__bases__, len(Derived.__orig_bases__), Derived[int], Derived().thing)


def plain(self, x):
    return x + self.own


print(plain.__get__(f)(1), property(lambda self: 7).__get__(f), classmethod(lambda cls: cls).__get__(None, int)())

view = vars(b)
print(isinstance(view, dict), view.pop("weight"), view.setdefault("z", 1), view | {"k": 0}, {"k": 0} | view, b.z)
view.update({"a": 1}, c=2)
view |= {"d": 3}
del view["z"]
print(view.popitem(), dict(view), {**view} == view, list(reversed(view)), len(view), "a" in view, 5 in view)
view.clear()
print(vars(b), type(Body.__dict__).__name__, "mass" in Body.__dict__)
attempt(lambda: view["gone"])
attempt(lambda: Body.__dict__.__setitem__)
print([name for name in dir(Body(1)) if not name.startswith("__")])


class Borg:
    state = {}

    def __init__(self):
        self.__dict__ = Borg.state

    def twice(self):
        return self.n * 2


one, two = Borg(), Borg()
one.n = 4
print(two.n, two.twice(), Borg.state, vars(one) is Borg.state)
del two.n
print(hasattr(one, "n"))
Borg.__name__ = "Hive"
attempt(lambda: one.n)


# Each hook in a hot loop, and added or removed while that runs.
class Counted:
    def __get__(self, instance, owner):
        return 5 if instance is None else instance.stored + 1

    def __set__(self, instance, value):
        instance.stored = value % 7


class Inert:
    pass


class Cell:
    value = Counted()
    spare = Inert()

    def __init__(self):
        self.stored = 0

    def __getattr__(self, name):
        return len(name)


class Base:
    def __init__(self):
        self.x = 1


class Child(Base):
    pass


def hot(n):
    cell, child, total = Cell(), Child(), 0
    for i in range(n):
        cell.value = i
        total += cell.value + Cell.value + cell.missing + child.x + (cell.spare == 100) + Child().x
        if i == n // 6:
            Inert.__get__ = lambda self, instance, owner: 100
        elif i == n // 5:
            Cell.spare = object()
        elif i == n // 4:
            Base.__getattribute__ = lambda self, name: 1000
        elif i == n // 3:
            del Base.__getattribute__
        elif i == n // 2:
            Base.__new__ = lambda cls: child
            Base.__init__ = lambda self: None
            child.x = 3
        elif i == n * 3 // 4:
            Counted.__get__ = lambda self, instance, owner: -1
    return total


print(hot(3000))
