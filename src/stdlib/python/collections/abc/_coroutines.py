"""Generators, and the classes of `async` code, which appear in hints."""

from abc import ABCMeta, abstractmethod
from collections.abc._protocols import Iterator, _recognised_by, _subscriptable

__all__ = ["AsyncGenerator", "AsyncIterable", "AsyncIterator", "Awaitable", "Coroutine", "Generator"]
__name__ = "collections.abc"


def _throw(self, typ, val=None, tb=None):
    error = typ if val is None else val
    raise error


def _close(self):
    try:
        self.throw(GeneratorExit)
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError(f"{'generator' if isinstance(self, Generator) else 'coroutine'} ignored GeneratorExit")


@_recognised_by("__iter__", "__next__", "send", "throw", "close")
class Generator(Iterator):
    __slots__ = ()
    throw = abstractmethod(_throw)
    close = _close

    @abstractmethod
    def send(self, value):
        raise StopIteration

    def __next__(self):
        return self.send(None)


@_recognised_by("__await__")
class Awaitable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = _subscriptable

    @abstractmethod
    def __await__(self):
        yield


@_recognised_by("__await__", "send", "throw", "close")
class Coroutine(Awaitable):
    __slots__ = ()
    send, throw, close = Generator.send, _throw, _close


@abstractmethod
def _asynchronous(self, *args):
    _unsupported("async")


@_recognised_by("__aiter__")
class AsyncIterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = _subscriptable
    __aiter__ = _asynchronous


@_recognised_by("__aiter__", "__anext__")
class AsyncIterator(AsyncIterable):
    __slots__ = ()
    __anext__ = _asynchronous

    def __aiter__(self):
        return self


@_recognised_by("__aiter__", "__anext__", "asend", "athrow", "aclose")
class AsyncGenerator(AsyncIterator):
    __slots__ = ()
    asend = athrow = _asynchronous
