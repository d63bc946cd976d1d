import first
import first as again
from second import *

print(first is again, first.__name__, first.__file__.endswith("first.py"), listed, "hidden" in first.second.__dict__)
first.counter += 1
print(first.read_counter())
try:
    print(hidden)
except NameError as error:
    print(error)
for _ in range(2):
    try:
        import failing
    except ZeroDivisionError:
        print("a failed import is tried afresh")
try:
    from first import nothing
except ImportError as error:
    print(str(error).split(" (")[0])

import statistics

print(statistics.ORIGIN)
