class Plain: pass


class Built():
    """Has a body that computes."""

    total = 0
    for i in range(4):
        total += i
    if total > 100:
        never = True
    size: int = 2
    label: str

    def double(x):
        return x * 2

    doubled = double(total)

    class Inner:
        pass


print(Plain.__doc__, Built.__doc__, Built.total, Built.i, Built.doubled, hasattr(Built, "never"), hasattr(Built, "label"))
print(list(Built.__annotations__), Built.Inner.__qualname__, Built.Inner.__name__, Built.__module__)

_Secret__shared = "mangled global"


class Secret:
    __count = 1
    __dunder__ = 2

    def __init__(self, __value=3):
        self.__value = __value
        self.__value += 1

    def __hidden(self):
        return self.__value, Secret.__count, __shared, [self.__value for _ in "a"]

    def reveal(self):
        result = self.__hidden()
        del self.__value
        return result


class _Underscored(Secret):
    __count = 5


secret = Secret()
print(secret._Secret__value, secret.reveal(), hasattr(secret, "_Secret__value"), hasattr(Secret, "__count"))
print(Secret.__dunder__, _Underscored._Underscored__count, _Underscored._Secret__count)


class Base:
    def who(self, *extra):
        return ["base", *extra]

    @classmethod
    def make(cls):
        return cls.__name__

    @property
    def size(self):
        return 1


class Left(Base):
    def who(self, *extra):
        return ["left"] + super().who(*extra)


class Right(Base):
    def who(this, *extra):
        return ["right"] + super(Right, this).who(*extra)


class Both(*[Left, Right]):
    def who(self):
        parent = super()
        return parent.who(), super().who(1), super(Left, self).who(), __class__.__name__, (lambda: __class__)() is Both

    @classmethod
    def make(cls):
        return super().make() + "!"

    @property
    def size(self):
        return super().size + 1


kept, Both2 = Both(), Both
print(kept.who(), Both.make(), kept.size)


def replace(cls):
    print("decorating", cls.__name__)
    return cls()


@replace
class Replaced(Base):
    def who(self):
        return super().who("replaced")


print(Replaced.who())

# Each run of a class statement has its own __class__.
classes = []
for n in range(2):
    class Numbered:
        number = n

        def get(self):
            return __class__.number

    classes.append(Numbered)
print([cls().get() for cls in classes])
