"""Times calls of a function."""

from time import perf_counter as default_timer

default_number = 1000000
default_repeat = 5


def _callable(code):
    if code == "pass":
        return lambda: None
    if isinstance(code, str):
        _unsupported("timeit given source text (pass a function instead)")
    if not callable(code):
        raise ValueError("stmt is neither a string nor callable")
    return code


class Timer:
    def __init__(self, stmt="pass", setup="pass", timer=default_timer, globals=None):
        self._run = _callable(stmt)
        self._set_up = _callable(setup)
        self.timer = timer

    def timeit(self, number=default_number):
        run = self._run
        self._set_up()
        start = self.timer()
        for _ in range(number):
            run()
        return self.timer() - start

    def repeat(self, repeat=default_repeat, number=default_number):
        return [self.timeit(number) for _ in range(repeat)]

    def autorange(self, callback=None):
        scale = 1
        while True:
            for number in (scale, 2 * scale, 5 * scale):
                seconds = self.timeit(number)
                if callback:
                    callback(number, seconds)
                if seconds >= 0.2:
                    return number, seconds
            scale *= 10


def timeit(stmt="pass", setup="pass", timer=default_timer, number=default_number, globals=None):
    return Timer(stmt, setup, timer).timeit(number)


def repeat(stmt="pass", setup="pass", timer=default_timer, repeat=default_repeat, number=default_number, globals=None):
    return Timer(stmt, setup, timer).repeat(repeat, number)
