import sys


def attempt(action):
    try:
        print(action())
    except BaseException as error:
        print(type(error).__name__, error.args)


def averager():
    total = count = 0
    while (value := (yield total / count if count else None)) is not None:
        total += value
        count += 1
    return count


g = averager()
attempt(lambda: g.send(1))
print(g.gi_suspended, next(g), g.send(1), g.send(2), g.gi_suspended, g.gi_running)
attempt(lambda: g.send(None))
attempt(lambda: g.send(1))
attempt(lambda: g.throw(KeyError("late")))


def guarded(name):
    try:
        while True:
            try:
                print(name, "got", (yield name))
            except ValueError as error:
                print(name, "caught", error.args)
                print((yield "in handler"), repr(sys.exc_info()[1]))
            except IndexError:
                return "result"
    finally:
        print(name, "cleans up")


g = guarded("a")
print(next(g), g.throw(ValueError, (1, 2)), sys.exc_info()[0], g.send(5), g.throw(ValueError("x")))
attempt(lambda: g.throw(KeyError))
print(sys.exc_info()[0])
g = guarded("b")
next(g)
attempt(lambda: g.throw(5))
attempt(lambda: g.throw(ValueError(), 1))
print(g.close(), g.close(), list(g))
g = guarded("unstarted")
attempt(lambda: g.throw(ValueError))
print(list(g), guarded("never").close())


def stubborn():
    try:
        yield
    except GeneratorExit:
        yield


def reentrant():
    yield g.close()


g = stubborn()
next(g)
attempt(g.close)
g = reentrant()
attempt(lambda: next(g))
g = (i for i in range(3))
next(g)
attempt(lambda: g.throw(StopIteration))


def outer(inner):
    try:
        print("returned", (yield from inner))
        yield from [1, 2]
    except (KeyError, AttributeError) as error:
        yield repr(error)
    finally:
        print("outer cleans up")


g = outer(outer(guarded("c")))
print(next(g), g.send(1), g.throw(ValueError), next(g), g.gi_yieldfrom.__name__, g.throw(IndexError), g.send(3))
g.close()
g = outer(guarded("d"))
print(next(g), g.throw(KeyError(1)), list(g))
g = outer(guarded("e"))
next(g)
g.close()


class Echo:
    def __iter__(self):
        return self

    def __next__(self):
        return "ready"

    def send(self, value):
        if value == "stop":
            raise StopIteration("echoed")
        return value

    def close(self):
        print("echo closed")


class Short(Echo):
    def __next__(self):
        raise StopIteration("at once")


g = outer(Echo())
print(next(g), g.send(7), g.send("stop"), list(g), list(outer(Short())))
g = outer(Echo())
next(g)
g.close()


def summing():
    total, errors = 0, 0
    while True:
        marker = total * 2
        try:
            total += (yield total) or 0
        except ValueError:
            errors += 1
            total = marker % 1000 + errors


def passing(inner):
    yield from inner


def hot(g, n):
    check = next(g)
    for i in range(n):
        if i % 97 == 96:
            check += g.throw(ValueError)
        elif i % 10 == 9:
            check += next(g)
        else:
            check += g.send(i if i < n // 2 else i + 0.5)
    g.close()
    return check


def last_in_try(n):
    for i in range(n):
        seen = [i]
        try:
            yield i
        except KeyError:
            yield seen


print(hot(summing(), 3000), hot(passing(passing(summing())), 3000))
g = last_in_try(5000)
print(sum(next(g) for _ in range(3000)), g.throw(KeyError))
