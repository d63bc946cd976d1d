"""A stand-in for Numba. hotloop compiles every function anyway, so the decorators give back the very function."""

__version__ = "0.68.1+hotloop"

prange = range

_thread_count = 1


def _adopt(function):
    if not callable(function):
        raise TypeError(f"The decorated object is not a function (got type {type(function)}).")
    if _watch_overflow(function):
        function.py_func = function
    return function


def jit(signature_or_function=None, locals=None, cache=False, pipeline_class=None, boundscheck=None, **options):
    is_signature = signature_or_function is None or isinstance(signature_or_function, (str, list, tuple))
    if is_signature or getattr(signature_or_function, "_is_numba_type", False):
        return _adopt
    return _adopt(signature_or_function)


njit = jit


def get_num_threads():
    return _thread_count


def set_num_threads(n):
    global _thread_count
    if not hasattr(n, "__index__"):
        raise TypeError("The number of threads specified must be an integer")
    if n < 1:
        raise ValueError("The number of threads must be at least 1")
    _thread_count = int(n)


def get_thread_id():
    return 0


def literal_unroll(container):
    return container


def literally(obj):
    return obj


class objmode:
    def __init__(self, **types):
        self.types = types

    def __enter__(self):
        pass

    def __exit__(self, *exception):
        pass
