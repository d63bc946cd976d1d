# A comparison may move the heap to a new buffer, or replace its items, so long as it keeps its length.
import heapq


class Job:
    def __init__(self, rank):
        self.rank = rank

    def __lt__(self, other):
        meddle()
        return self.rank < other.rank


def outgrow():
    size = len(heap)
    heap.extend([None] * (size * 4))
    del heap[size:]


def renew():
    heap[:] = [Job(job.rank) for job in heap]


for meddle in (lambda: None, outgrow, renew):
    heap = []
    for rank in (5, 3, 9, 1, 7, 2, 8, 6, 4, 0):
        heapq.heappush(heap, Job(rank))
    print([job.rank for job in heap], [heapq.heappop(heap).rank for _ in range(10)])

# Plain comparisons and ones that run script code alternate within one operation.
meddle = outgrow
heap = [(index % 3, Job(index * 7 % 20)) for index in range(20)]
heapq.heapify(heap)
print([(group, job.rank) for group, job in heap])
print([heapq.heapreplace(heap, (2, Job(20 + index)))[1].rank for index in range(8)])

heap = [Job(1), Job(2), Job(3)]
meddle = heap.clear
try:
    heapq.heappush(heap, Job(0))
except RuntimeError as error:
    print(error)
