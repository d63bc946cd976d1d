from __future__ import annotations, division
import math, os.path
import math as m, os.path as paths
from math import (floor, ceil as up,)
from os import path
from os.path import basename
from bisect import *

print(math is m, paths is os.path is path, floor(1.5), up(1.5), basename("a/b"), bisect_left([1, 2], 2))


def local(a: Undefined[int]) -> AlsoUndefined:
    import math as inner
    from math import gcd
    v: NeverEvaluated = gcd(4, 6)
    return inner.isqrt(17), v


print(local(0))
try:
    import no_such_module
except ImportError as error:
    print(type(error).__name__, error)
try:
    from math import no_such_member
except ImportError as error:
    print(type(error).__name__)
