def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


import collections.abc
import doctest
import typing
from collections import ChainMap, Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, MutableSequence, Sequence, Set, Sized
from typing import Any, Dict, Generic, List, NamedTuple, NewType, Optional, Protocol, TypedDict, TypeVar, Union, cast

T = TypeVar("T", bound=int)
Matrix = List[List[float]]
print(T, Matrix, Optional[int], Dict[str, Any], Union[int, str], Iterable, typing.Sequence[T], typing.TYPE_CHECKING)
print(cast("int", 3), NewType("Id", int)(4), collections.abc.Sized is Sized, isinstance(None, Optional[int]))
Maybe = Callable[[int], int] | None


class Stack(Generic[T]):
    def __init__(self):
        self.items: list[T] = []


class Numbers(Stack[int], Generic[T], Iterable[T]):
    def __iter__(self):
        return iter(self.items)


class Ones(Iterator[int]):
    def __next__(self):
        return 1


@typing.runtime_checkable
class Closes(Protocol):
    def close(self) -> None: ...


class Door(Closes):
    def close(self):
        return "closed"


class Movie(TypedDict):
    title: str


class Point(NamedTuple):
    x: int
    y: int = 0


print(Stack[int]().items, list(Numbers()), next(iter(Ones())), Door().close(), Movie(title="x"), Point(1))
print(isinstance(Door(), Closes), isinstance(1, Closes), isinstance([], List), isinstance(Counter(), Dict))
samples = [1, "s", b"b", [], (), {}, set(), frozenset(), range(1), deque(), {}.keys(), iter([]), (x for x in ""), len,
           None, Point(1), Counter(), Numbers(), Ones(), 1.5, ChainMap()]
for kind in Iterable, Iterator, Sequence, MutableSequence, Mapping, Set, Sized, Hashable, Callable, typing.SupportsInt:
    print("".join("x" if isinstance(sample, kind) else "." for sample in samples))
attempt(lambda: List())
attempt(lambda: isinstance(1, Any))
print(doctest.testmod(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE), doctest.FAIL_FAST)
