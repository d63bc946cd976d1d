# The results so far are saved, though nothing can catch or swallow the error.
class Quiet:
    def __init__(self, turn):
        self.turn = turn

    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        if kind not in (None, ZeroDivisionError):
            print("left", self.turn, "with", kind.__name__)
        return True


def numbers():
    yield 1


def step(turn):
    try:
        with Quiet(turn):
            if turn < 2999:
                return 1 // (turn % 2)
            numbers().gi_frame
    except BaseException:
        print("caught")
    finally:
        return turn


def main():
    total = 0
    try:
        for turn in range(3000):
            total += step(turn)
    finally:
        print("saved", total)
    print("went on")


try:
    main()
except:
    print("caught")
finally:
    print("module")
