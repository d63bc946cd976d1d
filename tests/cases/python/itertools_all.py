"""Every member of itertools."""
from itertools import *

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


def show(*iterators):
    print(*[list(islice(iterator, 30)) for iterator in iterators])


show(zip("abc", count()), zip("abc", count(1.5, -1)), zip("abc", count(step=2**62, start=2**62)))
show(repeat(1, 3), repeat(1, -1), zip(repeat(0), "ab"), islice(cycle("abc"), 7), cycle([]))
show(chain(), chain("ab", [], range(2)), chain.from_iterable(["ab", "c"]), chain.from_iterable(map(range, count())))
print(count(3), count(1, 2), count(1, 1.0), repeat("a"), repeat("a", 2), type(chain()), type(tee("")[0]).__name__)
for bounds in ((3,), (None,), (0,), (2, 5), (2, None, 3), (1, 6, 4), (5, 2), (20, 30), (None, None, None)):
    source = iter(range(10))
    show(islice(source, *bounds), source)
show(compress("abcd", [1, 0, 1]), dropwhile(bool, [1, 0, 1]), takewhile(bool, [1, 0, 1]), filterfalse(None, [1, 0, ""]))
show(accumulate([1, 2, 3]), accumulate("ab"), accumulate([3, 1, 4], max), accumulate([1], initial=9), accumulate([]))
show(pairwise("abc"), pairwise("a"), starmap(pow, [(2, 3), [3, 2]]), zip_longest(), zip_longest("ab", "c", "", fillvalue=0))
print([(key, "".join(group)) for key, group in groupby("aabccca")], [key for key, _ in groupby(range(7), lambda n: n // 3)])
print([(key, list(group)) for key, group in list(groupby("aab"))], [next(group) for _, group in groupby("aAb", key=str.lower)])
first, second, third = tee(iter(range(4)), 3)
print(next(first), next(first), list(second), list(first), list(third), tee([], 0))
for pool in ("", "a", "abc", "abcd"):
    for r in range(5):
        for tool in (permutations, combinations, combinations_with_replacement):
            print(*map("".join, tool(pool, r)), sum(1 for _ in tool(pool, r=r)), end=" | ")
        print(sum(1 for _ in product(pool, repeat=r)))
show(product(), product("ab", range(2)), product("ab", []), product("ab", "c", repeat=2), permutations([1, 2, 3]))
attempt(
    lambda: count("a"), lambda: count(1, 2, 3), lambda: repeat(), lambda: repeat(1, None), lambda: cycle(1),
    lambda: list(chain([1], 2)), lambda: islice([]), lambda: islice([], -1), lambda: islice([], -2, 1), lambda: islice([], "a"),
    lambda: islice([], 0, 1, 0), lambda: tee([], -1), lambda: zip_longest(fill=1), lambda: product(1), lambda: product(repeat=-1),
    lambda: permutations([], -1), lambda: permutations([], 1.0), lambda: combinations([]), lambda: combinations([], -1),
    lambda: combinations([], 1.0), lambda: accumulate(), lambda: list(starmap(abs, [1])), lambda: groupby(None), lambda: pairwise(),
)
