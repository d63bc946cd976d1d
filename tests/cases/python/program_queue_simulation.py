import heapq
import random
from collections import deque
from dataclasses import dataclass, field
from statistics import fmean, pstdev


@dataclass(order=True, frozen=True)
class Event:
    time: float
    kind: str = field(compare=False)


def simulate(tellers, *, arrival=1.0, service=0.6, customers=300, seed=2024):
    rng = random.Random(seed)
    events, line, waits, idle = [], deque(), [], tellers
    clock = 0.0
    for _ in range(customers):
        clock += rng.expovariate(arrival)
        heapq.heappush(events, Event(clock, "arrive"))
    first = events[0]
    while events:
        now = heapq.heappop(events)
        if now.kind == "arrive":
            line.append(now.time)
        else:
            idle += 1
        if idle and line:
            idle -= 1
            waits.append(now.time - line.popleft())
            heapq.heappush(events, Event(now.time + max(0.1, rng.gauss(1 / service, 0.5)), "leave"))
    return first, waits


for tellers in range(1, 4):
    first, waits = simulate(tellers)
    print(f"{tellers=} mean={fmean(waits):8.3f} sd={pstdev(waits):.3e} {max(waits) = :.2f}")
print(first)
