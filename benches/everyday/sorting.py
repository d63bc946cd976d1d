"""Textbook sorting algorithms, checked against the built-in one."""

import random


def merge_sort(items):
    if len(items) <= 1:
        return items
    middle = len(items) // 2
    left, right = merge_sort(items[:middle]), merge_sort(items[middle:])
    merged = []
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged + left[i:] + right[j:]


def quick_sort(items):
    if len(items) <= 1:
        return items
    pivot, *rest = items
    return quick_sort([x for x in rest if x < pivot]) + [pivot] + quick_sort([x for x in rest if x >= pivot])


def heap_sort(items):
    def sift_down(root, end):
        while (child := 2 * root + 1) < end:
            if child + 1 < end and items[child] < items[child + 1]:
                child += 1
            if items[root] >= items[child]:
                break
            items[root], items[child] = items[child], items[root]
            root = child

    for start in reversed(range(len(items) // 2)):
        sift_down(start, len(items))
    for end in range(len(items) - 1, 0, -1):
        items[0], items[end] = items[end], items[0]
        sift_down(0, end)
    return items


def insertion_sort(items):
    for i in range(1, len(items)):
        value = items[i]
        j = i - 1
        while j >= 0 and items[j] > value:
            items[j + 1] = items[j]
            j -= 1
        items[j + 1] = value
    return items


if __name__ == "__main__":
    random.seed(4)
    n = 30000
    data = {"integers": [random.randint(0, 10**6) for _ in range(n)], "floats": [random.random() for _ in range(n)]}
    for kind, values in data.items():
        for sort, size in ((merge_sort, n), (quick_sort, n), (heap_sort, n), (insertion_sort, n // 10)):
            result = sort(values[:size])
            print(f"{sort.__name__:<15}{kind:<9}{result == sorted(values[:size])} median {result[size // 2]}")
