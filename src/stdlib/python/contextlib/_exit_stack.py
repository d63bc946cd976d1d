"""`ExitStack`, which unwinds as nested `with` statements would."""

from contextlib import AbstractContextManager

__all__ = ["ExitStack"]
__name__ = "contextlib"


class ExitStack(AbstractContextManager):
    def __init__(self):
        self._exits = []

    def push(self, exit):
        method = getattr(type(exit), "__exit__", None)
        self._exits.append(exit if method is None else lambda *details: method(exit, *details))
        return exit

    def enter_context(self, cm):
        cls = type(cm)
        if not (hasattr(cls, "__enter__") and hasattr(cls, "__exit__")):
            raise TypeError(f"'{cls.__module__}.{cls.__qualname__}' object does not support the context manager protocol")
        entered = cls.__enter__(cm)
        self.push(cm)
        return entered

    def callback(self, callback, /, *args, **kwds):
        def run(*details):
            callback(*args, **kwds)

        self._exits.append(run)
        return callback

    def pop_all(self):
        heir = type(self)()
        heir._exits, self._exits = self._exits, []
        return heir

    def close(self):
        self.__exit__(None, None, None)

    def __exit__(self, kind, original, traceback):
        error = original
        while self._exits:
            details = (None, None, None) if error is None else (type(error), error, error.__traceback__)
            try:
                if self._exits.pop()(*details):
                    error = None
            except BaseException as thrown:
                _follow(thrown, error, original)
                error = thrown
        if error is None or error is original:
            return error is not original
        context = error.__context__
        try:
            raise error
        finally:
            error.__context__ = context


def _follow(thrown, previous, original):
    """Makes the chain of `thrown` lead to the error that it replaces, rather than straight to the first."""
    while thrown is not previous and thrown.__context__ is not previous:
        if thrown.__context__ is None or thrown.__context__ is original:
            thrown.__context__ = previous
            return
        thrown = thrown.__context__
