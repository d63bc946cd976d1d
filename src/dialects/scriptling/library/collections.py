"""Python's collections, with function forms of some methods."""
from collections import ChainMap, Counter, OrderedDict, defaultdict, deque, namedtuple

DefaultDict = defaultdict


def most_common(counter, n=None):
    return Counter(counter).most_common(n)


def deque_appendleft(queue, item):
    queue.appendleft(item)


def deque_popleft(queue):
    return queue.popleft()


def deque_rotate(queue, n):
    queue.rotate(n)
