def attempt(action):
    try:
        print("gave", action())
    except BaseException as error:
        print(repr(error), "cause", repr(error.__cause__), "context", repr(error.__context__))


def route(exception):
    try:
        if exception:
            raise exception
    except (KeyError, IndexError) as error:
        print("lookup", repr(error), end=" ")
    except ArithmeticError:
        print("arithmetic", end=" ")
    except ():
        print("never")
    except:
        print("anything", end=" ")
    else:
        print("else", end=" ")
    finally:
        print("finally")


for exception in (None, KeyError("k"), IndexError, ZeroDivisionError, SystemExit):
    route(exception)


def else_is_not_covered():
    try:
        pass
    except ValueError:
        return "caught"
    else:
        raise ValueError("from else")


def finally_wins():
    try:
        raise ValueError
    finally:
        return "finally"


def value_is_kept():
    v = 1
    try:
        return v
    finally:
        v = 2


def leaves_loops():
    log = []
    for i in range(5):
        try:
            try:
                if i == 0:
                    continue
                if i == 1:
                    raise ValueError
                if i == 2:
                    return "lost"
                break
            finally:
                log.append(i)
                if i in (1, 2):
                    continue
        finally:
            log.append("outer")
    return log


def chained():
    try:
        1 / 0
    except ZeroDivisionError as error:
        raise ValueError("new") from error


def suppressed():
    try:
        1 / 0
    except ZeroDivisionError:
        raise ValueError from None


def implicit():
    try:
        raise KeyError(1)
    except KeyError:
        return [][0]


def restored():
    try:
        raise KeyError("first")
    except KeyError:
        for _ in range(2):
            try:
                raise IndexError("second")
            except IndexError:
                break
        raise


def raised_in_finally():
    try:
        raise KeyError("first")
    finally:
        raise ValueError("second")


def reraised_in_finally():
    try:
        raise KeyError("first")
    finally:
        raise


def throw(value):
    raise value


def with_cause(cause):
    raise ValueError from cause


def nothing_to_reraise():
    raise


def catching(what):
    try:
        raise KeyError
    except what:
        return "caught"


for action in (else_is_not_covered, finally_wins, value_is_kept, leaves_loops, chained, suppressed, implicit, restored):
    attempt(action)
for action in (raised_in_finally, reraised_in_finally, nothing_to_reraise):
    attempt(action)
for value in (1, int, "text", None):
    attempt(lambda: throw(value))
for value in (KeyError, 1):
    attempt(lambda: with_cause(value))
for value in (LookupError, ValueError, 1, int, (KeyError, 1), ((KeyError,),)):
    attempt(lambda: catching(value))
