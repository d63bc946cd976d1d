print("reached")


class Stack(list):
    pass
