# Monte Carlo estimate of pi with the Park-Miller generator. Size: samples.
import sys

from numba import njit

MODULUS = 2147483647
MULTIPLIER = 48271


@njit
def next_state(state):
    return state * MULTIPLIER % MODULUS


@njit
def sample(samples):
    state = 20240229
    hits = 0
    for _ in range(samples):
        state = next_state(state)
        x = state / MODULUS
        state = next_state(state)
        y = state / MODULUS
        if x * x + y * y <= 1.0:
            hits += 1
    return hits, state


def main(samples):
    hits, state = sample(samples)
    print(f"hits {hits} pi {4.0 * hits / samples:.9f} state {state}")


if __name__ == "__main__":
    main(int(sys.argv[1]))
