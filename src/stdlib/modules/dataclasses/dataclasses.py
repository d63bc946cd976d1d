# Annotations reach a class as their source text, so ClassVar, InitVar and KW_ONLY are recognised by spelling.

__all__ = [
    "dataclass", "field", "Field", "FrozenInstanceError", "InitVar", "KW_ONLY", "MISSING",
    "fields", "asdict", "astuple", "replace", "is_dataclass", "make_dataclass",
]


class FrozenInstanceError(AttributeError):
    pass


class _Sentinel:
    def __init__(self, text):
        self.text = text

    def __repr__(self):
        return self.text


MISSING = _Sentinel("MISSING")
KW_ONLY = _Sentinel("KW_ONLY")
_FACTORY = _Sentinel("<factory>")


class InitVar:
    def __class_getitem__(cls, hint):
        return cls


class Field:
    def __init__(self, default, default_factory, init, repr, hash, compare, metadata, kw_only):
        self.name = self.type = None
        self.default, self.default_factory = default, default_factory
        self.init, self.repr, self.hash, self.compare = init, repr, hash, compare
        self.metadata = {} if metadata is None else metadata
        self.kw_only = kw_only
        self._role = "stored"

    def _is_optional(self):
        return self.default is not MISSING or self.default_factory is not MISSING


def field(*, default=MISSING, default_factory=MISSING, init=True, repr=True, hash=None, compare=True,
          metadata=None, kw_only=MISSING):
    if default is not MISSING and default_factory is not MISSING:
        raise ValueError("cannot specify both default and default_factory")
    return Field(default, default_factory, init, repr, hash, compare, metadata, kw_only)


def _head(annotation):
    return annotation.strip("'\"").split("[")[0].split(".")[-1].strip()


def _declare(cls, name, annotation, kw_only):
    given = getattr(cls, name, MISSING)
    declared = given if isinstance(given, Field) else field(default=given)
    declared.name, declared.type = name, annotation
    if declared.kw_only is MISSING:
        declared.kw_only = kw_only
    if _head(annotation) in ("ClassVar", "InitVar"):
        declared._role = _head(annotation)
        if declared.default_factory is not MISSING:
            raise TypeError(f"field {name} cannot have a default factory")
    elif not _is_hashable(type(declared.default)):
        raise ValueError(f"mutable default {type(declared.default)} for field {name} is not allowed: use default_factory")
    if given is declared:
        if declared.default is MISSING:
            delattr(cls, name)
        else:
            setattr(cls, name, declared.default)
    return declared


def _gather(cls, kw_only):
    found = {}
    for base in reversed(cls.__mro__[1:]):
        found.update(getattr(base, "__dataclass_fields__", {}))
    for name, annotation in cls.__annotations__.items():
        if _head(annotation) == "KW_ONLY":
            kw_only = True
        else:
            found[name] = _declare(cls, name, annotation, kw_only)
    for name, value in cls.__dict__.items():
        if isinstance(value, Field):
            raise TypeError(f"{name!r} is a field but has no type annotation")
    return found


def _init_source(cls, declared, variables):
    me = "_dc_self" if any(each.name == "self" for each in declared) else "self"
    positional, named, body = [me], [], []
    optional_seen = False
    for each in declared:
        name, default, factory = each.name, f"_dc_default_{each.name}", f"_dc_factory_{each.name}"
        variables[default], variables[factory] = each.default, each.default_factory
        value = name if each.init else default
        if each.default_factory is not MISSING:
            variables[default] = _FACTORY
            value = f"{factory}() if {name} is {default} else {name}" if each.init else f"{factory}()"
        if each._role == "stored" and (each.init or each._is_optional()):
            body.append(f"{me}.{name} = {value}")
        if each.init:
            (named if each.kw_only else positional).append(f"{name}={default}" if each._is_optional() else name)
        if each.init and not each.kw_only:
            if optional_seen and not each._is_optional():
                raise TypeError(f"non-default argument {name!r} follows default argument")
            optional_seen = each._is_optional()
    if hasattr(cls, "__post_init__"):
        body.append(f"{me}.__post_init__({', '.join([each.name for each in declared if each._role == 'InitVar'])})")
    return ", ".join(positional + (["*"] + named if named else [])), body or ["pass"]


def _comparison_source(names, symbol):
    """Compares as tuples of the fields would, without making them."""
    body = ["if _dc_type(other) is not _dc_type(self): return NotImplemented"]
    for name in names:
        answer = "False" if symbol == "==" else f"a {symbol} b"
        body += [f"a = self.{name}", f"b = other.{name}", f"if not (a is b or a == b): return {answer}"]
    return "self, other", body + [f"return {'=' in symbol}"]


def _add_methods(cls, sources, variables):
    lines = [f"class {cls.__name__}:"]
    for name, (parameters, body) in sources.items():
        lines += [f" def {name}({parameters}):"] + ["  " + line for line in body]
    generated = getattr(_run("\n".join(lines + [" pass\n"]), variables), cls.__name__)
    for name in sources:
        setattr(cls, name, getattr(generated, name))


def _add_repr(cls, names):
    def describe(self):
        parts = [f"{name}={getattr(self, name)!r}" for name in names]
        return f"{type(self).__qualname__}({', '.join(parts)})"

    cls.__repr__ = lambda self: _guard_cycle(self, describe)


def _freeze(cls, names):
    def __setattr__(self, name, value):
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name):
        if name in names or type(self) is cls:
            raise FrozenInstanceError(f"cannot delete field {name!r}")
        object.__delattr__(self, name)

    cls.__setattr__, cls.__delattr__ = _write_once(cls, tuple(names), __setattr__), __delattr__


def _check_bases(cls, frozen):
    inherited = [base.__dataclass_frozen__ for base in cls.__mro__[1:] if is_dataclass(base)]
    if any(inherited) and not frozen:
        raise TypeError("cannot inherit non-frozen dataclass from a frozen one")
    if inherited and frozen and not any(inherited):
        raise TypeError("cannot inherit frozen dataclass from a non-frozen one")


def dataclass(cls=None, /, *, init=True, repr=True, eq=True, order=False, unsafe_hash=False, frozen=False,
              match_args=True, kw_only=False, slots=False, weakref_slot=False):
    def decorate(cls):
        own = cls.__dict__.copy()
        found = _gather(cls, kw_only)
        _check_bases(cls, frozen)
        if order and not eq:
            raise ValueError("eq must be true if order is true")
        cls.__dataclass_fields__, cls.__dataclass_frozen__ = found, frozen
        declared = [each for each in found.values() if each._role != "ClassVar"]
        stored = fields(cls)
        compared = [each.name for each in stored if each.compare]
        # The prefix keeps generated code apart from the names of the class and its fields.
        sources, variables = {}, {"_dc_type": type, "_dc_hash": hash}
        if init:
            sources["__init__"] = _init_source(cls, declared, variables)
        if eq:
            sources["__eq__"] = _comparison_source(compared, "==")
        if order:
            for name, symbol in ("__lt__", "<"), ("__le__", "<="), ("__gt__", ">"), ("__ge__", ">="):
                if name in own:
                    raise TypeError(f"Cannot overwrite attribute {name} in class {cls.__name__}. "
                                    "Consider using functools.total_ordering")
                sources[name] = _comparison_source(compared, symbol)
        sources = {name: source for name, source in sources.items() if name not in own}

        # A class that defines __eq__ has had __hash__ set to None for it, which does not count as its own choice.
        has_hash = "__hash__" in own and not (own["__hash__"] is None and "__eq__" in own)
        if unsafe_hash and has_hash:
            raise TypeError(f"Cannot overwrite attribute __hash__ in class {cls.__name__}")
        if unsafe_hash or eq and frozen and not has_hash:
            hashed = [f"self.{each.name}," for each in stored if (each.compare if each.hash is None else each.hash)]
            sources["__hash__"] = "self", [f"return _dc_hash(({''.join(hashed)}))"]
        elif eq and not has_hash:
            cls.__hash__ = None

        _add_methods(cls, sources, variables)
        if repr and "__repr__" not in own:
            _add_repr(cls, [each.name for each in stored if each.repr])
        if frozen:
            _freeze(cls, [each.name for each in stored])
        if match_args and "__match_args__" not in own:
            cls.__match_args__ = tuple([each.name for each in declared if each.init and not each.kw_only])
        if slots:
            cls.__slots__ = tuple([each.name for each in stored])
        return cls

    return decorate if cls is None else decorate(cls)


def is_dataclass(obj):
    return hasattr(obj if isinstance(obj, type) else type(obj), "__dataclass_fields__")


def _is_instance(obj):
    return hasattr(type(obj), "__dataclass_fields__")


def fields(class_or_instance):
    if not is_dataclass(class_or_instance):
        raise TypeError("must be called with a dataclass type or instance")
    return tuple([each for each in class_or_instance.__dataclass_fields__.values() if each._role == "stored"])


def _convert(value, rebuild):
    """A deep copy in which `rebuild` makes something of the (name, value) pairs of each dataclass instance."""
    if _is_instance(value):
        return rebuild([(each.name, _convert(getattr(value, each.name), rebuild)) for each in fields(value)])
    if isinstance(value, (list, tuple)):
        return getattr(value, "_make", type(value))([_convert(item, rebuild) for item in value])
    if isinstance(value, dict):
        return type(value)({_convert(key, rebuild): _convert(item, rebuild) for key, item in value.items()})
    return _deepcopy(value)


def asdict(obj, *, dict_factory=dict):
    if not _is_instance(obj):
        raise TypeError("asdict() should be called on dataclass instances")
    return _convert(obj, dict_factory)


def astuple(obj, *, tuple_factory=tuple):
    if not _is_instance(obj):
        raise TypeError("astuple() should be called on dataclass instances")
    return _convert(obj, lambda pairs: tuple_factory([value for _, value in pairs]))


def replace(obj, /, **changes):
    if not _is_instance(obj):
        raise TypeError("replace() should be called on dataclass instances")
    for name, each in obj.__dataclass_fields__.items():
        if each._role == "ClassVar":
            continue
        if name in changes and not each.init:
            raise ValueError(f"field {name} is declared with init=False, it cannot be specified with replace()")
        if name not in changes and each.init:
            if each._role == "InitVar" and each.default is MISSING:
                raise ValueError(f"InitVar {name!r} must be specified with replace()")
            changes[name] = getattr(obj, name)
    return type(obj)(**changes)
