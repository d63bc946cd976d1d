for item in [0], (0,), "ab", b"a", [None]:
    try:
        item * 10**15
    except MemoryError:
        print("refused", item, item[:0] * 10**15)
