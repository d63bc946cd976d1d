"""A stream of sensor readings, cleaned and summarised by a chain of generators."""

import math
from collections import deque, namedtuple
from itertools import count, islice

Reading = namedtuple("Reading", "time value")


def sensor():
    noise = 12345
    for t in count():
        noise = (noise * 1103515245 + 12345) % 2147483648
        spike = 50 if noise % 997 == 0 else 0
        yield Reading(t, 20 + 5 * math.sin(t / 500) + noise / 2147483648 + spike)


def without_spikes(readings, limit):
    previous = None
    for reading in readings:
        if previous is None or abs(reading.value - previous) < limit:
            previous = reading.value
            yield reading


def moving_average(values, width):
    window = deque()
    total = 0.0
    for value in values:
        window.append(value)
        total += value
        if len(window) > width:
            total -= window.popleft()
        yield total / len(window)


def batches(items, size):
    batch = []
    for item in items:
        batch.append(item)
        if len(batch) == size:
            yield batch
            batch = []


def summarise(batch):
    mean = sum(batch) / len(batch)
    deviation = math.sqrt(sum((x - mean) ** 2 for x in batch) / len(batch))
    rises = sum(1 for a, b in zip(batch, batch[1:]) if b > a)
    return mean, deviation, rises


if __name__ == "__main__":
    values = (reading.value for reading in without_spikes(islice(sensor(), 800000), limit=10))
    summaries = [summarise(batch) for batch in batches(moving_average(values, 16), 250)]
    print(len(summaries), "batches")
    print(f"warmest {max(mean for mean, _, _ in summaries):.4f}, steadiest {min(s[1] for s in summaries):.4f}")
    print("rises:", sum(rises for *_, rises in summaries))
