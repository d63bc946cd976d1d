"""Context managers that change NumPy's settings for a while."""

from numpy import get_printoptions, set_printoptions, seterr, seterrcall

__all__ = ["errstate", "printoptions"]

_UNCHANGED = object()


class errstate:
    def __init__(self, *, call=_UNCHANGED, all=None, divide=None, over=None, under=None, invalid=None):
        self._call = call
        self._modes = (all, divide, over, under, invalid)
        self._outer = None

    def __enter__(self):
        if self._outer is not None:
            raise TypeError("Cannot enter `np.errstate` twice.")
        self._outer = self._apply()

    def __exit__(self, *details):
        self._restore(self._outer)

    def _apply(self):
        modes = seterr(*self._modes)
        handler = seterrcall(None)
        seterrcall(handler if self._call is _UNCHANGED else self._call)
        return modes, handler

    def _restore(self, outer):
        seterr(**outer[0])
        seterrcall(outer[1])

    def __call__(self, function):
        from functools import wraps

        @wraps(function)
        def inner(*args, **keywords):
            outer = self._apply()
            try:
                return function(*args, **keywords)
            finally:
                self._restore(outer)

        return inner


class printoptions:
    def __init__(self, *args, **keywords):
        self._args, self._keywords = args, keywords

    def __enter__(self):
        self._outer = get_printoptions()
        set_printoptions(*self._args, **self._keywords)
        return get_printoptions()

    def __exit__(self, *details):
        set_printoptions(**self._outer)

    def __call__(self, function):
        from functools import wraps

        @wraps(function)
        def inner(*args, **keywords):
            with printoptions(*self._args, **self._keywords):
                return function(*args, **keywords)

        return inner
