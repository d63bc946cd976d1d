"""Enumerations. A member is a plain attribute of its class, so compiled code sees a constant, and is compared by identity."""

from types import MappingProxyType as _MappingProxyType

# The name itself comes to mean `enum.property`.
_property = property
_UNSET = object()
_SETTINGS = ("_order_", "_generate_next_value_", "_numeric_repr_", "_missing_", "_ignore_", "_iter_member_")


class auto:
    def __init__(self, value=_UNSET):
        self.value = value

    def __repr__(self):
        return f"auto({'_auto_null' if self.value is _UNSET else repr(self.value)})"


class member:
    def __init__(self, value):
        self.value = value


class nonmember:
    def __init__(self, value):
        self.value = value


def _is_marked(name, mark):
    """Whether the name has exactly these underscores at each end."""
    core = name.strip("_")
    return core != "" and name == mark + core + mark


def _is_descriptor(value):
    return hasattr(value, "__get__") or hasattr(value, "__set__") or hasattr(value, "__delete__")


class _EnumDict(dict):
    """The namespace of a class body, which notes the members as they are assigned."""

    def __init__(self, class_name, next_value):
        self._private = f"_{class_name}__"
        self._next_value = next_value
        self._members, self._ignored, self._has_used_auto = {}, (), False

    def __setitem__(self, key, value):
        if _is_marked(key, "_"):
            self._note_setting(key, value)
        elif key in self._members:
            raise TypeError(f"{key!r} already defined as {self[key]!r}")
        elif isinstance(value, nonmember):
            value = value.value
        elif not (key.startswith(self._private) or _is_marked(key, "__") or key in self._ignored or _is_descriptor(value)):
            if key in self:
                raise TypeError(f"{key!r} already defined as {self[key]!r}")
            value = value.value if isinstance(value, member) else value
            value = tuple(self._filled(key, part) for part in value) if type(value) is tuple else self._filled(key, value)
            self._members[key] = value
        super().__setitem__(key, value)

    def _note_setting(self, key, value):
        if key not in _SETTINGS:
            raise ValueError(f"_sunder_ names, such as {key!r}, are reserved for future Enum use")
        if key == "_ignore_":
            self._ignored = _split(value)
        elif key == "_generate_next_value_":
            if self._has_used_auto:
                raise TypeError("_generate_next_value_ must be defined before members")
            self._next_value = value

    def _filled(self, key, value):
        if not isinstance(value, auto):
            return value
        if value.value is _UNSET:
            value.value = self._next_value(key, 1, len(self._members), list(self._members.values()))
            self._has_used_auto = True
        return value.value

    def update(self, members=(), **more_members):
        for key, value in dict(members, **more_members).items():
            self[key] = value


def _split(names):
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


def _data_type(cls):
    """The base that decides what the members are made of."""
    found = []
    for base in cls.__bases__:
        if isinstance(base, EnumType):
            candidate = base._member_type_
        else:
            makers = [one for one in base.__mro__[:-1] if "__new__" in vars(one) or "__dataclass_fields__" in vars(one)]
            candidate = base if makers else object
        if candidate is not object and candidate not in found:
            found.append(candidate)
    if len(found) > 1:
        raise TypeError(f"too many data types for {cls.__name__!r}: {set(found)!r}")
    return found[0] if found else object


def _choose_texts(cls, namespace):
    """The data type comes first among the bases, but the enumeration decides how a member is shown."""
    data_type, parent = cls._member_type_, cls.__bases__[-1]
    for name in "__repr__", "__str__", "__format__":
        if name in namespace:
            continue
        if name != "__repr__" and ReprEnum in cls.__bases__:
            if data_type is object:
                raise TypeError(
                    "ReprEnum subclasses must be mixed with a data type (i.e. int, str, float, etc.)"
                )
            method = getattr(data_type, name)
            setattr(cls, name, data_type.__repr__ if method is object.__str__ else method)
        elif getattr(cls, name) in (getattr(data_type, name), getattr(object, name)):
            setattr(cls, name, getattr(parent, name))


def _make_member(cls, name, value):
    args = value if isinstance(value, tuple) and cls._member_type_ is not tuple else (value,)
    new = object.__new__(cls) if cls.__new__ is object.__new__ else cls.__new__(cls, *args)
    if not hasattr(new, "_value_"):
        new._value_ = value if cls._member_type_ is object else cls._member_type_(*args)
    new._name_, new.__objclass__ = name, cls
    new.__init__(*args)
    new._sort_order_ = len(cls._member_names_)
    return new


def _add_member(cls, name, value):
    new = _make_member(cls, name, value)
    canonical = _find(cls, new._value_)
    if canonical is None:
        canonical = new
        if cls._is_listed_(new._value_):
            cls._member_names_.append(name)
        try:
            cls._value2member_map_[new._value_] = new
        except TypeError:
            cls._unhashable_members_.append(new)
    cls._member_map_[name] = canonical
    hidden = getattr(cls, name, None)
    type.__setattr__(cls, name, _Shadowing(canonical, hidden) if isinstance(hidden, _property) else canonical)


def _find(cls, value):
    try:
        return cls._value2member_map_.get(value)
    except TypeError:
        return next((one for one in cls._unhashable_members_ if one._value_ == value), None)


class _Shadowing:
    """A member named as a property is, such as `value`. The class gives the member, and a member the property."""

    def __init__(self, member, hidden):
        self.member, self.hidden = member, hidden

    def __get__(self, instance, owner):
        return self.member if instance is None else self.hidden.__get__(instance, owner)


class EnumType(type):
    @classmethod
    def __prepare__(metacls, name, bases, **kwds):
        for base in bases:
            if isinstance(base, EnumType) and base._member_names_:
                raise TypeError(f"<enum {name!r}> cannot extend {base!r}")
        if bases and not isinstance(bases[-1], EnumType):
            raise TypeError("new enumerations should be created as `EnumName([mixin_type, ...] [data_type,] enum_type)`")
        return _EnumDict(name, bases[-1]._generate_next_value_ if bases else None)

    def __new__(metacls, name, bases, classdict, *, boundary=None, **kwds):
        members = classdict._members
        if "mro" in members:
            raise ValueError("invalid enum member name(s) 'mro'")
        dropped = {*members, *classdict._ignored, "_ignore_", "_order_"}
        namespace = {key: value for key, value in classdict.items() if key not in dropped}
        namespace.update(_member_names_=[], _member_map_={}, _value2member_map_={}, _unhashable_members_=[])
        if boundary is not None:
            namespace["_boundary_"] = boundary
        cls = super().__new__(metacls, name, bases, namespace, **kwds)
        cls._member_type_ = _data_type(cls)
        if bases:
            _choose_texts(cls, namespace)
        for key, value in members.items():
            _add_member(cls, key, value)
        cls._members_made_()
        if "_order_" in classdict:
            order = [key for key in _split(classdict["_order_"]) if key in cls._member_names_ or key not in members]
            if order != cls._member_names_:
                raise TypeError(f"member order does not match _order_:\n  {cls._member_names_!r}\n  {order!r}")
        return cls

    def __call__(cls, value, names=None, *, module=None, qualname=None, type=None, start=1, boundary=None):
        if names is not None:
            return _from_names(cls, value, names, module, qualname, type, start, boundary)
        found = _find(cls, value)
        return _missing(cls, value) if found is None else found

    def __getitem__(cls, name):
        return cls._member_map_[name]

    def __contains__(cls, member):
        if not isinstance(member, Enum):
            kinds = f"'{type(member).__qualname__}' and '{type(cls).__qualname__}'"
            raise TypeError(f"unsupported operand type(s) for 'in': {kinds}")
        return isinstance(member, cls) and member._name_ in cls._member_map_

    def __iter__(cls):
        return iter([cls._member_map_[name] for name in cls._member_names_])

    def __reversed__(cls):
        return reversed(list(cls))

    def __len__(cls):
        return len(cls._member_names_)

    def __bool__(cls):
        return True

    @_property
    def __members__(cls):
        return _MappingProxyType(cls._member_map_)

    def __repr__(cls):
        return f"<{cls._kind_} {cls.__name__!r}>"

    def __dir__(cls):
        special = "class contains doc getitem iter len members module name qualname init_subclass".split()
        inherited = [] if cls._member_type_ is object else dir(cls._member_type_)
        return sorted({*(f"__{name}__" for name in special), *cls._member_names_, *inherited})

    def __setattr__(cls, name, value):
        if name in cls._member_map_:
            raise AttributeError(f"cannot reassign member {name!r}")
        super().__setattr__(name, value)

    def __delattr__(cls, attr):
        if attr in cls._member_map_:
            raise AttributeError(f"{cls.__name__!r} cannot delete member {attr!r}.")
        super().__delattr__(attr)


EnumMeta = EnumType


def _missing(cls, value):
    if type(value) is cls:
        return value
    if not cls._member_map_:
        raise TypeError(f"{cls!r} has no members defined")
    found = cls._missing_(value)
    if isinstance(found, cls) or cls._kind_ == "flag" and cls._boundary_ == "eject" and isinstance(found, int):
        return found
    if found is None:
        raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
    raise TypeError(f"error in {cls.__name__}._missing_: returned {found!r} instead of None or a valid member")


def _from_names(parent, name, names, module, qualname, data_type, start, boundary):
    metaclass, bases = type(parent), (parent,) if data_type is None else (data_type, parent)
    namespace = metaclass.__prepare__(name, bases)
    values = []
    for count, entry in enumerate(names.items() if hasattr(names, "items") else _split(names)):
        if isinstance(entry, str):
            entry = entry, parent._generate_next_value_(entry, start, count, values[:])
        key, value = entry
        namespace[key] = value
        values.append(value)
    namespace.update(__module__=module or "__main__", __qualname__=qualname or name)
    return metaclass.__new__(metaclass, name, bases, namespace, boundary=boundary)


def _read_only(name):
    def refuse(self, *value):
        raise AttributeError(f"<enum 'Enum'> cannot {'set' if value else 'delete'} attribute {name!r}")

    return refuse, refuse


_SETTINGS += ("_kind_", "_is_listed_", "_members_made_")
ReprEnum = None


class Enum(metaclass=EnumType):
    _kind_ = "enum"
    name = _property(lambda self: self._name_, *_read_only("name"))
    value = _property(lambda self: self._value_, *_read_only("value"))

    def __init__(self, *args, **kwds):
        pass

    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        for last in sorted(last_values, key=lambda value: value if isinstance(value, (int, float)) else -1e308)[::-1]:
            try:
                return last + 1
            except TypeError:
                continue
        return start

    @classmethod
    def _missing_(cls, value):
        return None

    @staticmethod
    def _is_listed_(value):
        return True

    @classmethod
    def _members_made_(cls):
        pass

    def __repr__(self):
        return f"<{type(self).__name__}.{self._name_}: {self._value_!r}>"

    def __str__(self):
        return f"{type(self).__name__}.{self._name_}"

    def __format__(self, format_spec):
        return format(str(self), format_spec)

    def __dir__(self):
        public = {name for name in object.__dir__(self) if name[0] != "_"}
        return sorted(public - set(self._member_map_) | {"__class__", "__doc__", "__eq__", "__hash__", "__module__"})

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self


class ReprEnum(Enum):
    pass


class IntEnum(int, ReprEnum):
    pass


class StrEnum(str, ReprEnum):
    def __new__(cls, *values):
        if len(values) == 1 and not isinstance(values[0], str):
            raise TypeError(f"{values[0]!r} is not a string")
        new = str.__new__(cls, *values)
        new._value_ = str(*values)
        return new

    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        return name.lower()


def unique(enumeration):
    aliases = [f"{name} -> {one.name}" for name, one in enumeration.__members__.items() if name != one.name]
    if aliases:
        raise ValueError(f"duplicate values found in {enumeration!r}: {', '.join(aliases)}")
    return enumeration
