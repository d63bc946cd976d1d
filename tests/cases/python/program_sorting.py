"""Several sorting algorithms, checked against each other."""
import random
from collections.abc import Callable, MutableSequence
from functools import cmp_to_key, wraps
from typing import Any, Protocol, TypeVar


class Comparable(Protocol):
    def __lt__(self, other: Any, /) -> bool: ...


T = TypeVar("T", bound=Comparable)


def counted(func: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(func)
    def wrapper(*args, **kwargs):
        wrapper.calls += 1
        return func(*args, **kwargs)

    wrapper.calls = 0
    return wrapper


@counted
def quick_sort(items: list[T]) -> list[T]:
    if len(items) < 2:
        return items
    pivot = items.pop(random.randrange(len(items)))
    return [*quick_sort([x for x in items if x <= pivot]), pivot, *quick_sort([x for x in items if x > pivot])]


@counted
def merge_sort(items: list[T]) -> list[T]:
    def merge(left, right):
        while left and right:
            yield (left if left[0] <= right[0] else right).pop(0)
        yield from left or right

    mid = len(items) // 2
    return list(merge(merge_sort(items[:mid]), merge_sort(items[mid:]))) if mid else items


@counted
def shell_sort(items: MutableSequence[T]) -> MutableSequence[T]:
    for gap in (23, 10, 4, 1):
        for i in range(gap, len(items)):
            while i >= gap and items[i] < items[i - gap]:
                items[i], items[i - gap] = items[i - gap], items[i]
                i -= gap
    return items


@counted
def pancake_sort(items):
    for size in reversed(range(2, len(items) + 1)):
        top = items.index(max(items[:size]))
        items[:top + 1] = items[top::-1]
        items[:size] = reversed(items[:size])
    return items


if __name__ == "__main__":
    random.seed(1)
    samples = [random.sample(range(-50, 50), 40), [random.uniform(0, 1) for _ in range(9)], list("Sorting"), [], [2, 1.5, True]]
    for sort in quick_sort, merge_sort, shell_sort, pancake_sort:
        ok = all(sort(s.copy()) == sorted(s) for s in samples)
        print(f"{sort.__name__.replace('_', ' ').title():15} {ok!s:6} {sort.calls:4} calls")
    print("".join(sorted(map(str, [3, 30, 34, 5, 9]), key=cmp_to_key(lambda a, b: int(b + a) - int(a + b)))))
    try:
        shell_sort([1, "two"])
    except TypeError as error:
        print(error)
