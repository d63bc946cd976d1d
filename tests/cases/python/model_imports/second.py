import first

print("a circular import sees", first.counter, hasattr(first, "read_counter"))
__all__ = ["listed"]
listed = hidden = "listed"
