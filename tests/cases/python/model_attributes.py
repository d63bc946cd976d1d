def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


class Account:
    "Holds money."
    rate = 2

    def __init__(self, balance):
        self._balance = balance
        self.__secret = 1

    @property
    def balance(self):
        "How much."
        return self._balance

    @balance.setter
    def balance(self, value):
        self._balance = max(value, 0)

    @property
    def fixed(self):
        return self.missing

    @staticmethod
    def double(x):
        return 2 * x

    @classmethod
    def empty(cls):
        return cls(0)

    def show(self, prefix="$"):
        return prefix + str(self._balance)

    def __repr__(self):
        return f"{type(self).__name__}({self._balance})"

    class Inner:
        pass


class Savings(Account):
    pass


a = Savings(5)
a.balance = -3
print(a.balance, a.double(2), Account.double(3), a.empty(), Account.empty(), Account.show(a), a.show)
print(Account.__name__, Account.Inner.__qualname__, Account.Inner, Account.__doc__, Savings.__doc__, Account.__module__)
print(Account.balance.__doc__, Account.balance.fget(a), Account.show.__name__, a.show.__qualname__, a.show.__self__)
print(Account.show.__defaults__, a.show == a.show, a.show != Savings(0).show, a.__class__, Savings.__bases__)
print(a.__dict__, a.rate, hasattr(a, "fixed"), getattr(a, "fixed", "default"))
a.rate = 3
print(a.rate, Savings.rate)
del a.rate
Account.rate = 4
print(a.rate)
a.__dict__.update(x=1, y=2)
a.__dict__["z"] = 3
print(a.x, a.y, a.z, list(a.__dict__), a.__dict__ == a.__dict__, dict(a.__dict__)["x"])
attempt(lambda: a.nothing)
attempt(lambda: Account.nothing)
attempt(lambda: a.fixed)
attempt(lambda: setattr(a, "fixed", 1))
attempt(lambda: delattr(a, "balance"))
attempt(lambda: delattr(a, "nothing"))
attempt(lambda: delattr(Savings, "rate"))
attempt(lambda: getattr(a, 3))
attempt(lambda: setattr(1, "x", 1))
attempt(lambda: setattr([], "append", 1))
attempt(lambda: setattr(int, "x", 1))
attempt(lambda: setattr(ValueError, "x", 1))
attempt(lambda: setattr(object(), "x", 1))
attempt(lambda: setattr(range(3), "start", 1))
attempt(lambda: None.x)
attempt(lambda: a())
attempt(lambda: (3).__class__())


class Slotted:
    __slots__ = ("x", "__y")

    def __init__(self):
        self.x = self.__y = 1


class Open(Slotted):
    pass


attempt(lambda: setattr(Slotted(), "z", 1))
attempt(lambda: setattr(Open(), "z", 1))
print(hasattr(Slotted(), "__dict__"), hasattr(1, "__dict__"))


def counted():
    counted.calls += 1


counted.calls = 0
counted()
counted.__name__ = "renamed"
print(counted.calls, counted.__name__, counted.__doc__, counted.__module__, (lambda: 0).__name__)
print(type(counted), type(len), type(a.show), type([].append), type(None), type(...), type(x for x in ""), type(int))
print(len, str.upper, list.append.__name__, NotImplemented, Ellipsis, type(None)())
print([callable(x) for x in (len, Account, a, a.show, counted, 1, str.upper)])
print((1).__add__(2), (1).__add__(2.0), (2.0).__rsub__(5), [1].__len__(), {1: 2}.__getitem__(1), "a".__eq__(1))
print(list(map([5, 6].__getitem__, [1, 0])), int.__mul__(3, 4), (1, 2).__contains__(2), "ab".__lt__("b"))
print(id(a) == id(a), id(a) != id(Account), id("x") == id("x"), repr(object()).startswith("<object object at 0x"))
