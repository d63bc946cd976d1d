# Objects with far more attributes than usual, whose shapes branch off each other at many points.
class Bag:
    pass


def fill(names):
    bag = Bag()
    for name in names:
        setattr(bag, name, name.upper())
    return bag


common = [f"a{i}" for i in range(100)]
lists = [common] + [common[:cut] + ["x", "y"] + common[cut:][::-1][:20] for cut in (0, 31, 32, 33, 70, 100)]
lists += [common[:cut] for cut in (32, 33, 50)]
bags = [fill(names) for names in lists]
for names, bag in zip(lists, bags):
    assert list(vars(bag)) == names
    assert all(getattr(bag, name, None) == (name.upper() if name in names else None) for name in common + ["x", "y"])
    print(len(names), hasattr(bag, "a50"), hasattr(bag, "y"))

del bags[0].a40
print(hasattr(bags[0], "a40"), bags[0].a41, bags[0].a99, bags[6].a40)


# A class that changes before it has instances, after it has some, and after it has a subclass.
class Late:
    pass


def describe(thing):
    return getattr(thing, "size", None)


print(describe(Late))
Late.size = 1
late = Late()
print(describe(Late), describe(late))
del Late.size
print(describe(Late), describe(late))


class Base:
    pass


class Derived(Base):
    pass


print(describe(Derived()))
Base.size = 2
print(describe(Derived()))
