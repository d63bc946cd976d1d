def never_called():
    return eval("1")


print("reached")
try:
    globals()
except Exception:
    print("an unsupported feature must not be caught")
