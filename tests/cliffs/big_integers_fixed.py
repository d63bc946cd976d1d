import sys

TURNS = int(sys.argv[1])


def checksum(turns):
    state = 1
    for i in range(turns):
        state = state * 1000003 % 1000000007 * 998244353 % 1000000007 * 7919
        state = (state + i) % 1000000007
    return state


print(checksum(TURNS))
