# The Ising model by the Metropolis method, as a plain script without functions.
import math
import random

random.seed(1925)

SIZE = 32
SWEEPS = 400

for temperature in [1.5, 2.0, 2.27, 3.0]:
    spins = [[1] * SIZE for _ in range(SIZE)]
    magnetisation = 0.0
    flips = 0
    for sweep in range(SWEEPS):
        for _ in range(SIZE * SIZE):
            i = random.randrange(SIZE)
            j = random.randint(0, SIZE - 1)
            around = spins[i - 1][j] + spins[(i + 1) % SIZE][j] + spins[i][j - 1] + spins[i][(j + 1) % SIZE]
            change = 2 * spins[i][j] * around
            if change <= 0 or random.random() < math.exp(-change / temperature):
                spins[i][j] *= -1
                flips += 1
        magnetisation += abs(sum(sum(row) for row in spins)) / SIZE**2
    print("T = {:.2f}: magnetisation {:.4f} after {} flips".format(temperature, magnetisation / SWEEPS, flips))
