print("running", __name__)
counter = 1
import second


def read_counter():
    return counter
