import sys

print("reached")
try:
    sys.getsizeof(1)
except AttributeError:
    print("an unsupported feature must not be caught")
