try:
    1e308 ** float(len("ab"))
except OverflowError as error:
    print(repr(error), error.args, error)
