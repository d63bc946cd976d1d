import queue


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


for kind in queue.Queue, queue.LifoQueue, queue.PriorityQueue, queue.SimpleQueue:
    items = kind()
    for item in 2, 3, 1:
        items.put(item)
    print(items.qsize(), items.empty(), [items.get() for _ in range(3)], items.empty())
    attempt(items.get_nowait)

bounded = queue.Queue(maxsize=1)
bounded.put_nowait("a")
print(bounded.full(), bounded.queue)
attempt(lambda: bounded.put("b", timeout=0))
attempt(lambda: bounded.get(timeout=-1))
attempt(bounded.task_done)
attempt(bounded.task_done)
attempt(bounded.join)
