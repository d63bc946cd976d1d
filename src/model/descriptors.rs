//! `property`, `staticmethod`, `classmethod` and `super`: the objects that change what looking up an attribute gives.

use super::abstract_classes::is_abstract;
use super::{OBJECT, class_of, classes, display, parse_args, type_name, wrong_receiver};
use crate::runtime::{Args, BuiltinType, Class, Foreign, Gc, Native, Outcome, Tracer, Value, Vm, throw};

/// A part that it lacks is `None`.
#[derive(Clone, Copy)]
pub struct Property {
    pub getter: Value,
    pub setter: Value,
    pub deleter: Value,
    pub doc: Value,
}

pub(super) struct StaticMethod(pub Value);
pub(super) struct ClassMethod(pub Value);

/// Searches what follows `class` in the resolution order of `start`.
#[derive(Clone, Copy)]
pub(super) struct Super {
    pub class: Gc<Class>,
    pub start: Gc<Class>,
    /// Unset when the search is on behalf of a class rather than an instance.
    pub object: Value,
}

/// The function inside, if `value` is a `staticmethod`.
pub fn static_method(value: Value) -> Option<Value> {
    value.downcast::<StaticMethod>().map(|method| method.0)
}

/// The function inside, if `value` is a `classmethod`.
pub fn class_method(value: Value) -> Option<Value> {
    value.downcast::<ClassMethod>().map(|method| method.0)
}

impl Foreign for Property {
    fn builtin_type(&self) -> &'static BuiltinType {
        &PROPERTY
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.getter, self.setter, self.deleter, self.doc]);
    }
}

pub static PROPERTY: BuiltinType = BuiltinType {
    name: "property",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("property", 0, 4, new_property).with_keywords()),
    methods: &[&[
        Native::getter("fget", |vm, args| Ok(property(vm, args)?.getter)),
        Native::getter("fset", |vm, args| Ok(property(vm, args)?.setter)),
        Native::getter("fdel", |vm, args| Ok(property(vm, args)?.deleter)),
        Native::getter("__doc__", property_doc),
        Native::getter("__isabstractmethod__", |vm, args| {
            let Property { getter, setter, deleter, .. } = property(vm, args)?;
            Ok((is_abstract(vm, getter)? || is_abstract(vm, setter)? || is_abstract(vm, deleter)?).into())
        }),
        GET,
        Native::method("__set__", 2, 2, |vm, args| {
            property(vm, args).and_then(|property| call_accessor(vm, property.setter, "setter", &args[1..]))
        }),
        Native::method("__delete__", 1, 1, |vm, args| {
            property(vm, args).and_then(|property| call_accessor(vm, property.deleter, "deleter", &args[1..]))
        }),
        Native::method("getter", 1, 1, |vm, args| {
            property(vm, args).map(|old| vm.new_object(Property { getter: args[1], ..old }))
        }),
        Native::method("setter", 1, 1, |vm, args| {
            property(vm, args).map(|old| vm.new_object(Property { setter: args[1], ..old }))
        }),
        Native::method("deleter", 1, 1, |vm, args| {
            property(vm, args).map(|old| vm.new_object(Property { deleter: args[1], ..old }))
        }),
    ]],
};

/// For a script that calls it by name, and for subclasses. A look-up knows these types without it.
const GET: Native = Native::method("__get__", 1, 2, |vm, args| {
    let owner = args.get(2).and_then(|owner| owner.as_class()).unwrap_or_else(|| class_of(vm, args[1]));
    let object = if args[1].is_none() { Value::UNSET } else { args[1] };
    match args[0].downcast::<Property>().filter(|_| !object.is_unset()) {
        Some(property) if property.getter.is_none() => call_accessor(vm, property.getter, "getter", &[object]),
        _ if args[0].as_object().is_none() => Err(wrong_receiver(vm, "property", args[0])),
        _ => Ok(super::attributes::Found::through(vm, args[0], object, owner)?.bound(vm)),
    }
});

fn call_accessor(vm: &mut Vm, accessor: Value, role: &str, args: &[Value]) -> Outcome<Value> {
    if accessor.is_none() {
        let class = class_of(vm, args[0]);
        throw!(vm, AttributeError, "property of '{}' object has no {role}", classes::qualified_name(vm, class));
    }
    vm.recurse("", |vm| vm.call(accessor, args)).map(|_| Value::NONE)
}

fn new_property(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let parts = parse_args(vm, "property", args, ["fget", "fset", "fdel", "doc"], 0)?;
    let [getter, setter, deleter, doc] = parts.map(|part| part.unwrap_or(Value::NONE));
    Ok(vm.new_object(Property { getter, setter, deleter, doc }))
}

fn property(vm: &mut Vm, args: Args) -> Outcome<Property> {
    args[0].downcast().copied().ok_or_else(|| wrong_receiver(vm, "property", args[0]))
}

fn property_doc(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (property, name) = (property(vm, args)?, vm.special(super::Special::Doc));
    if !property.doc.is_none() {
        return Ok(property.doc);
    }
    Ok(vm.recurse("", |vm| super::try_get_attr(vm, property.getter, name))?.unwrap_or(Value::NONE))
}

impl Foreign for StaticMethod {
    fn builtin_type(&self) -> &'static BuiltinType {
        &STATIC_METHOD
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

impl Foreign for ClassMethod {
    fn builtin_type(&self) -> &'static BuiltinType {
        &CLASS_METHOD
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

pub static STATIC_METHOD: BuiltinType = BuiltinType {
    name: "staticmethod",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("staticmethod", 1, 1, |vm, args| Ok(vm.new_object(StaticMethod(args[0]))))),
    methods: &[
        WRAPPER,
        &[Native::method("__call__", 0, Native::ANY_NUMBER, |vm, args| {
            let function = wrapped(vm, args)?;
            vm.call_with(function, args.after_first())
        })
        .with_keywords()],
    ],
};

pub static CLASS_METHOD: BuiltinType = BuiltinType {
    name: "classmethod",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("classmethod", 1, 1, |vm, args| Ok(vm.new_object(ClassMethod(args[0]))))),
    methods: &[WRAPPER],
};

static WRAPPER: &[Native] = &[
    GET,
    Native::getter("__isabstractmethod__", |vm, args| {
        wrapped(vm, args).and_then(|function| is_abstract(vm, function)).map(Value::bool)
    }),
    Native::getter("__func__", wrapped),
    Native::getter("__wrapped__", wrapped),
    Native::getter("__name__", |vm, args| {
        let (function, name) = (wrapped(vm, args)?, vm.special(super::Special::Name));
        vm.recurse("", |vm| super::get_attr(vm, function, name))
    }),
    Native::method("__repr__", 0, 0, |vm, args| {
        let function = wrapped(vm, args)?;
        let text = format!("<{}({})>", type_name(vm, args[0]), display::repr(vm, function)?);
        Ok(vm.str_value(&text))
    }),
];

fn wrapped(vm: &mut Vm, args: Args) -> Outcome<Value> {
    static_method(args[0]).or(class_method(args[0])).ok_or_else(|| wrong_receiver(vm, "staticmethod", args[0]))
}

impl Super {
    pub fn new(vm: &mut Vm, class: Value, object: Value) -> Outcome<Self> {
        let Some(class) = class.as_class() else {
            throw!(vm, TypeError, "super() argument 1 must be a type, not {}", type_name(vm, class));
        };
        if let Some(start) = object.as_class().filter(|start| start.is_subclass_of(class)) {
            return Ok(Self { class, start, object: Value::UNSET });
        }
        let start = class_of(vm, object);
        if !start.is_subclass_of(class) {
            throw!(vm, TypeError, "super(type, obj): obj must be an instance or subtype of type");
        }
        Ok(Self { class, start, object })
    }
}

impl Foreign for Super {
    fn builtin_type(&self) -> &'static BuiltinType {
        &SUPER
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects([self.class, self.start]);
        tracer.value(self.object);
    }
}

pub static SUPER: BuiltinType = BuiltinType {
    name: "super",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("super", 0, 2, new_super)),
    methods: &[&[Native::method("__repr__", 0, 0, |vm, args| {
        let proxy: Super = args[0].downcast().copied().ok_or_else(|| wrong_receiver(vm, "super", args[0]))?;
        let (class, start) = (classes::short_name(proxy.class), classes::short_name(proxy.start));
        Ok(vm.str_value(&format!("<super: <class '{class}'>, <{start} object>>")))
    })]],
};

/// The front end has filled in the arguments of a bare `super()` wherever that has a meaning.
fn new_super(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[..] {
        [class, object] => Super::new(vm, class, object).map(|proxy| vm.new_object(proxy)),
        [_] => Err(vm.unsupported("one-argument super()")),
        _ => throw!(vm, RuntimeError, "super(): no arguments"),
    }
}
