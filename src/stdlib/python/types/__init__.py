"""Names for the types that are not built-ins, and `SimpleNamespace`."""

NoneType = type(None)
EllipsisType = type(...)
NotImplementedType = type(NotImplemented)
FunctionType = LambdaType = type(lambda: None)
GeneratorType = type(item for item in ())
BuiltinFunctionType = BuiltinMethodType = type(len)
MethodDescriptorType = type(str.join)
GenericAlias = type(list[int])
UnionType = type(int | str)
_printing = set()


class SimpleNamespace:
    __hash__ = None

    def __init__(self, /, **kwargs):
        for name, value in kwargs.items():
            object.__setattr__(self, name, value)

    def __eq__(self, other):
        return vars(self) == vars(other) if isinstance(other, SimpleNamespace) else NotImplemented

    def __repr__(self):
        title = "namespace" if type(self) is SimpleNamespace else type(self).__name__
        if id(self) in _printing:
            return f"{title}(...)"
        _printing.add(id(self))
        try:
            return f"{title}({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
        finally:
            _printing.remove(id(self))


MethodType = type(SimpleNamespace().__repr__)
# Errors name it with its module, as they do a built-in type.
SimpleNamespace.__name__ = "types.SimpleNamespace"
try:
    raise Exception
except Exception as _error:
    TracebackType = type(_error.__traceback__)
