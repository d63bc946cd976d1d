"""The decorators from before `abstractmethod` could be combined with others."""

__all__ = ["abstractclassmethod", "abstractproperty", "abstractstaticmethod"]
__name__ = "abc"


class abstractclassmethod(classmethod):
    def __init__(self, callable):
        callable.__isabstractmethod__ = True
        super().__init__(callable)


class abstractstaticmethod(staticmethod):
    def __init__(self, callable):
        callable.__isabstractmethod__ = True
        super().__init__(callable)


class abstractproperty(property):
    __isabstractmethod__ = True
