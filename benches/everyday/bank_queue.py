"""A discrete-event simulation of customers queueing at a bank."""

import heapq
import random
from collections import deque
from dataclasses import dataclass, field
from typing import List


@dataclass
class Customer:
    arrived: float
    needs: float


@dataclass(order=True)
class Event:
    time: float
    kind: str = field(compare=False)


@dataclass
class Report:
    waits: List[float] = field(default_factory=list)
    longest_queue: int = 0

    @property
    def mean_wait(self) -> float:
        return sum(self.waits) / len(self.waits)

    def percentile(self, p: int) -> float:
        return sorted(self.waits)[len(self.waits) * p // 100]


class Bank:
    def __init__(self, tellers: int, arrival_rate: float) -> None:
        self.free = tellers
        self.arrival_rate = arrival_rate
        self.now = 0.0
        self.events = [Event(0.0, "arrival")]
        self.queue = deque()
        self.report = Report()

    def schedule(self, delay: float, kind: str) -> None:
        heapq.heappush(self.events, Event(time=self.now + delay, kind=kind))

    def run(self, customers: int) -> Report:
        while len(self.report.waits) < customers:
            event = heapq.heappop(self.events)
            self.now = event.time
            if event.kind == "arrival":
                self.queue.append(Customer(self.now, max(0.5, random.gauss(4.0, 1.5))))
                self.report.longest_queue = max(self.report.longest_queue, len(self.queue))
                self.schedule(random.expovariate(self.arrival_rate), "arrival")
            else:
                self.free += 1
            while self.free and self.queue:
                customer = self.queue.popleft()
                self.free -= 1
                self.report.waits.append(self.now - customer.arrived)
                self.schedule(customer.needs, "departure")
        return self.report


if __name__ == "__main__":
    random.seed(100)
    for tellers in (9, 10, 12):
        report = Bank(tellers, arrival_rate=2.0).run(25000)
        print(f"{tellers} tellers: mean wait {report.mean_wait:.3f}, 95% under {report.percentile(95):.3f}, queue up to {report.longest_queue}")
