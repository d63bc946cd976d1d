"""Helpers for the `with` statement."""

import sys as _sys
from abc import ABC as _ABC
from abc import _has_method
from abc import abstractmethod as _abstractmethod
from functools import wraps as _wraps


class AbstractContextManager(_ABC):
    __class_getitem__ = classmethod(type(list[int]))

    def __enter__(self):
        return self

    @_abstractmethod
    def __exit__(self, exc_type, exc_value, traceback):
        return None

    @classmethod
    def __subclasshook__(cls, other):
        is_manager = _has_method(other, "__enter__") and _has_method(other, "__exit__")
        return True if cls is AbstractContextManager and is_manager else NotImplemented


class ContextDecorator:
    def _recreate_cm(self):
        return self

    def __call__(self, func):
        @_wraps(func)
        def managed(*args, **kwds):
            with self._recreate_cm():
                return func(*args, **kwds)

        return managed


class _GeneratorContextManager(AbstractContextManager, ContextDecorator):
    def __init__(self, func, args, kwds):
        self.gen = func(*args, **kwds)
        self.func, self.args, self.kwds = func, args, kwds

    def _recreate_cm(self):
        return type(self)(self.func, self.args, self.kwds)

    def __enter__(self):
        for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    def __exit__(self, typ, value, traceback):
        if typ is None:
            for _ in self.gen:
                self._refuse("generator didn't stop")
            return False
        error = typ() if value is None else value
        try:
            self.gen.throw(error)
        except BaseException as thrown:
            # A generator turns a `StopIteration` that it lets through into a `RuntimeError`.
            if thrown is error or isinstance(error, StopIteration) and thrown.__cause__ is error:
                return False
            if isinstance(thrown, StopIteration):
                return True
            raise
        self._refuse("generator didn't stop after throw()")

    def _refuse(self, problem):
        try:
            raise RuntimeError(problem)
        finally:
            self.gen.close()


def contextmanager(func):
    @_wraps(func)
    def make(*args, **kwds):
        return _GeneratorContextManager(func, args, kwds)

    return make


class closing(AbstractContextManager):
    def __init__(self, thing):
        self.thing = thing

    def __enter__(self):
        return self.thing

    def __exit__(self, *exc_info):
        self.thing.close()


class nullcontext(AbstractContextManager):
    def __init__(self, enter_result=None):
        self.enter_result = enter_result

    def __enter__(self):
        return self.enter_result

    def __exit__(self, *excinfo):
        return None


class suppress(AbstractContextManager):
    def __init__(self, *exceptions):
        self._exceptions = exceptions

    def __enter__(self):
        return None

    def __exit__(self, exctype, excinst, exctb):
        return exctype is not None and issubclass(exctype, self._exceptions)


class _Redirection(AbstractContextManager):
    def __init__(self, new_target):
        self._target, self._replaced = new_target, []

    def __enter__(self):
        self._replaced.append(getattr(_sys, self._stream))
        setattr(_sys, self._stream, self._target)
        return self._target

    def __exit__(self, exctype, excinst, exctb):
        setattr(_sys, self._stream, self._replaced.pop())


class redirect_stdout(_Redirection):
    _stream = "stdout"


class redirect_stderr(_Redirection):
    _stream = "stderr"
