# Bayesian inference twice over: Metropolis for a straight line, and a hidden Markov model.
import numpy as np

rng = np.random.default_rng(1701)
x = np.sort(10 * rng.random(20))
y = 2.0 + 0.7 * x + 0.8 * rng.standard_t(5, size=20)


def log_posterior(theta):
    a, b, log_s = theta
    if not -3 < log_s < 3:
        return -np.inf
    return -0.5 * np.sum(((y - a - b * x) / np.exp(log_s)) ** 2) - len(x) * log_s


chain = np.empty((500, 3))
theta = np.array([1.5, 0.8, 0.0])
logp, accepted = log_posterior(theta), 0
for i in range(len(chain)):
    proposal = theta + rng.normal(0, [0.25, 0.04, 0.15])
    new = log_posterior(proposal)
    if np.log(rng.uniform()) < new - logp:
        theta, logp = proposal, new
        accepted += 1
    chain[i] = theta
kept = chain[100:]
print("acceptance", accepted / len(chain))
for name, (lo, mid, hi) in zip(("a", "b", "log s"), np.percentile(kept, [16, 50, 84], axis=0).T):
    print(f"{name:>5} = {mid:.3f} +{hi - mid:.3f} -{mid - lo:.3f}")
print(np.histogram2d(kept[:, 0], kept[:, 1], bins=3)[0])

# The occasionally dishonest casino.
trans = np.array([[0.9, 0.1], [0.15, 0.85]])
emit = np.array([np.full(6, 1 / 6), [0.1] * 5 + [0.5]])
state, rolls = 0, []
for _ in range(50):
    rolls.append(rng.multinomial(1, emit[state]).argmax())
    state = rng.choice(2, p=trans[state])
logA, logB = np.log(trans), np.log(emit)[:, rolls]
alpha = delta = np.log([0.6, 0.4]) + logB[:, 0]
back = np.zeros((50, 2), dtype=int)
for t in range(1, 50):
    alpha = np.logaddexp.reduce(alpha[:, None] + logA, axis=0) + logB[:, t]
    options = delta[:, None] + logA
    back[t], delta = options.argmax(0), options.max(0) + logB[:, t]
path = [delta.argmax()]
for pointers in back[:0:-1]:
    path.insert(0, pointers[path[0]])
print("".join(str(r + 1) for r in rolls))
print("".join("FL"[s] for s in path))
print("log-likelihood", np.round(np.logaddexp(*alpha), 6))
