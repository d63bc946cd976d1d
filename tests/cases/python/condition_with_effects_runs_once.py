calls = 0
class Noisy:
    def __lt__(self, other):
        global calls
        calls += 1
        return True
    def __gt__(self, *other):
        global calls
        calls += 1
        return True
    def __bool__(self):
        global calls
        calls += 1
        return True
def less(x, items):
    for item in items:
        if x < 1:
            y = item + 1
def reflected(x, items):
    for item in items:
        if 1 < x:
            y = item + 1
def truth(x, items):
    for item in items:
        if x:
            y = item + 1
for walk in (less, reflected, truth):
    calls = 0
    for last in (1, 0.5, 2**70, 1j):
        walk(Noisy(), [1] * 3000 + [2**63 - 1, last])
    print(calls)
