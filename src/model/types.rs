//! The class of each value, and the types of those that only the engine makes: classes, functions, modules and so on.

use super::special::{Special, member};
use super::{OBJECT, address_of, classes, display, slots, wrong_receiver};
use crate::runtime::{
    Args, BuiltinType, Class, Function, Gc, GcRef, Marker, Method, Native, Outcome, Role, Value, View, Vm, throw,
};

const fn engine_type(name: &'static str, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(&OBJECT), constructor: None, methods }
}

pub static TYPE: BuiltinType = BuiltinType {
    constructor: Some(
        &Native::function("type", 0, Native::ANY_NUMBER, super::metaclasses::call_type)
            .with_keywords()
            .intrinsic(crate::runtime::Intrinsic::Type),
    ),
    ..engine_type("type", &[CLASS_MEMBERS, &super::metaclasses::PROTOCOL, &super::hints::UNION_OPERATORS])
};

static NONE: BuiltinType = BuiltinType {
    constructor: Some(&Native::function("NoneType", 0, 0, |_, _| Ok(Value::NONE))),
    ..engine_type("NoneType", &[slots::REPR, &[Native::method("__bool__", 0, 0, |_, _| Ok(Value::FALSE))]])
};

static NOT_IMPLEMENTED: BuiltinType = BuiltinType {
    constructor: Some(&Native::function("NotImplementedType", 0, 0, |_, _| Ok(Value::NOT_IMPLEMENTED))),
    ..engine_type("NotImplementedType", &[slots::REPR])
};

static ELLIPSIS: BuiltinType = BuiltinType {
    constructor: Some(&Native::function("EllipsisType", 0, 0, |_, _| Ok(Value::ELLIPSIS))),
    ..engine_type("ellipsis", &[slots::REPR])
};

static FUNCTION: BuiltinType = engine_type("function", &[CALL, FUNCTION_MEMBERS]);
static METHOD: BuiltinType = BuiltinType {
    constructor: Some(&Native::function("method", 2, 2, |vm, args| match args[..] {
        [function, _] if !super::is_callable(vm, function) => throw!(vm, TypeError, "first argument must be callable"),
        [_, receiver] if receiver.is_none() => throw!(vm, TypeError, "instance must not be None"),
        _ => Ok(vm.bind_method(args[0], args[1])),
    })),
    ..engine_type("method", &[CALL, BOUND_MEMBERS, METHOD_MEMBERS])
};
static NATIVE: BuiltinType = engine_type("builtin_function_or_method", &[CALL, NATIVE_MEMBERS]);
static UNBOUND_NATIVE: BuiltinType = engine_type("method_descriptor", &[CALL, NATIVE_MEMBERS]);
static MODULE: BuiltinType = BuiltinType {
    constructor: Some(&Native::function("module", 0, 2, new_module).with_keywords()),
    ..engine_type("module", &[&[Native::method("__repr__", 0, 0, module_repr)]])
};
static GENERATOR: BuiltinType =
    engine_type("generator", &[slots::ITERATOR, super::generators::METHODS, GENERATOR_MEMBERS]);

/// The class that a named tuple, a library's kind of dict or a class with a metaclass has in place of its built-in type.
#[inline(always)]
pub(super) fn subclass_of(value: Value) -> Option<Gc<Class>> {
    match value.view() {
        View::Tuple(tuple) => tuple.class(),
        View::Dict(dict) => dict.class.get(),
        View::Class(class) => class.metaclass.get(),
        _ => None,
    }
}

#[inline]
pub fn class_of(vm: &mut Vm, value: Value) -> Gc<Class> {
    value.as_instance().map(|instance| instance.class()).or_else(|| subclass_of(value)).unwrap_or_else(|| {
        let builtin = builtin_type(vm, value);
        vm.builtin_class(builtin)
    })
}

fn builtin_type(vm: &Vm, value: Value) -> &'static BuiltinType {
    if let Some(object) = value.as_object() {
        return object.inner().builtin_type();
    }
    vm.language.builtin_type(value).unwrap_or_else(|| match value.view() {
        View::None => &NONE,
        View::Marker(Marker::NotImplemented) => &NOT_IMPLEMENTED,
        View::Marker(Marker::Ellipsis) => &ELLIPSIS,
        View::Class(_) => &TYPE,
        View::Function(_) => &FUNCTION,
        View::Method(method) if method.function.as_native().is_none() => &METHOD,
        View::Native(native) if native.role != Role::Function => &UNBOUND_NATIVE,
        View::Method(_) | View::Native(_) => &NATIVE,
        View::Module(_) => &MODULE,
        View::Generator(_) => &GENERATOR,
        _ => &OBJECT,
    })
}

/// The name that error messages give the value's type.
pub fn type_name(vm: &mut Vm, value: Value) -> GcRef<str> {
    let class = class_of(vm, value);
    // A dialect need not give methods to its numbers and collections.
    GcRef::from(match value.view() {
        _ if !class.ancestors.is_empty() || class.builtin.is_none() => return class.name().text(),
        View::Bool(_) => "bool",
        View::Int(_) | View::BigInt(_) => "int",
        View::Float(_) => "float",
        View::Str(_) => "str",
        View::List(_) => "list",
        View::Tuple(_) => "tuple",
        View::Dict(_) => "dict",
        View::Hybrid(_) => {
            vm.language.type_names().iter().find(|named| named.0 == value.tag()).map_or("map", |named| named.1)
        }
        View::Range(_) => "range",
        _ => return class.name().text(),
    })
}

/// A method whose receiver `$accessor` takes apart.
macro_rules! with_receiver {
    ($accessor:ident $wanted:literal, |$vm:ident, $receiver:ident| $body:expr) => {
        |$vm, args| {
            let $receiver = args[0].$accessor().ok_or_else(|| wrong_receiver($vm, $wanted, args[0]))?;
            Ok($body)
        }
    };
}

fn text(vm: &mut Vm, build: impl FnOnce(&mut Vm) -> String) -> Value {
    let text = build(vm);
    vm.str_value(&text)
}

static CLASS_MEMBERS: &[Native] = &[
    Native::getter("__name__", with_receiver!(as_class "type", |vm, class| vm.str_value(&classes::short_name(class)))),
    Native::getter(
        "__qualname__",
        with_receiver!(as_class "type", |vm, class| text(vm, |vm| classes::qualified_name(vm, class).into())),
    ),
    Native::getter(
        "__module__",
        with_receiver!(as_class "type", |vm, class| text(vm, |vm| classes::module_name(vm, class).into())),
    ),
    Native::getter(
        "__doc__",
        with_receiver!(as_class "type", |vm, class| {
            member(vm, class, Special::Doc).filter(|_| class.builtin.is_none()).unwrap_or(Value::NONE)
        }),
    ),
    Native::getter(
        "__annotations__",
        with_receiver!(as_class "type", |vm, class| {
            let name = vm.special(Special::Annotations);
            class.own(name).unwrap_or_else(|| vm.new_dict().into())
        }),
    ),
    Native::getter("__bases__", with_receiver!(as_class "type", |vm, class| tuple_of(vm, class.bases.iter().copied()))),
    Native::getter(
        "__base__",
        with_receiver!(as_class "type", |vm, class| class.bases.first().map_or(Value::NONE, |&base| base.into())),
    ),
    Native::getter("__mro__", with_receiver!(as_class "type", |vm, class| tuple_of(vm, class.resolution_order()))),
    Native::method(
        "mro",
        0,
        0,
        with_receiver!(as_class "type", |vm, class| {
            vm.new_list(&class.resolution_order().map(Value::from).collect::<Vec<_>>())?.into()
        }),
    ),
    Native::method(
        "__repr__",
        0,
        0,
        with_receiver!(as_class "type", |vm, class| text(vm, |vm| format!("<class '{}'>", classes::full_name(vm, class)))),
    ),
];

fn tuple_of(vm: &mut Vm, classes: impl Iterator<Item = Gc<Class>>) -> Value {
    vm.new_tuple(&classes.map(Value::from).collect::<Vec<_>>()).into()
}

static CALL: &[Native] = &[Native::method("__call__", 0, Native::ANY_NUMBER, call).with_keywords()];

fn call(vm: &mut Vm, args: Args) -> Outcome<Value> {
    vm.call_with(args[0], args.after_first())
}

static FUNCTION_MEMBERS: &[Native] = &[
    Native::getter(
        "__name__",
        with_receiver!(as_function "function", |vm, function| vm.str_value(&function.code.proto.name)),
    ),
    Native::getter(
        "__qualname__",
        with_receiver!(as_function "function", |vm, function| vm.str_value(&function.code.proto.qualified_name)),
    ),
    Native::getter(
        "__module__",
        with_receiver!(as_function "function", |vm, function| function.code.module.name.into()),
    ),
    Native::getter(
        "__doc__",
        with_receiver!(as_function "function", |vm, function| {
            function.code.proto.doc.as_ref().map_or(Value::NONE, |doc| vm.str_value(doc))
        }),
    ),
    Native::method("__get__", 1, 2, |vm, args| {
        Ok(if args[1].is_none() { args[0] } else { vm.bind_method(args[0], args[1]) })
    }),
    Native::getter("__defaults__", with_receiver!(as_function "function", |vm, function| defaults(vm, function))),
    Native::getter("__annotations__", |vm, _| Err(vm.unsupported("the __annotations__ of functions"))),
    Native::getter("__code__", |vm, _| Err(vm.unsupported("code objects"))),
    Native::getter("__closure__", |vm, _| Err(vm.unsupported("__closure__"))),
    Native::getter("__kwdefaults__", |vm, _| Err(vm.unsupported("__kwdefaults__"))),
    Native::getter("__globals__", |vm, _| Err(vm.unsupported("__globals__"))),
    Native::method("__repr__", 0, 0, |vm, args| {
        let name = callable_name(vm, args[0])?;
        Ok(text(vm, |vm| format!("<function {name} at {:#x}>", address_of(vm, args[0]))))
    }),
];

fn defaults(vm: &mut Vm, function: Gc<Function>) -> Value {
    let proto = &function.code.proto;
    let count = proto.defaulted_params.iter().filter(|&&param| param < proto.signature.positional).count();
    if count == 0 { Value::NONE } else { vm.new_tuple(&function.defaults()[..count]).into() }
}

fn callable_name(vm: &mut Vm, callable: Value) -> Outcome<String> {
    let name = vm.special(Special::QualifiedName);
    super::try_get_attr(vm, callable, name)?.map_or_else(|| Ok("?".into()), |name| display::str(vm, name))
}

static BOUND_MEMBERS: &[Native] = &[
    Native::getter("__self__", with_receiver!(as_method "method", |vm, method| method.receiver)),
    Native::getter("__func__", with_receiver!(as_method "method", |vm, method| method.function)),
];

static METHOD_MEMBERS: &[Native] = &[
    Native::method("__repr__", 0, 0, with_receiver!(as_method "method", |vm, method| method_repr(vm, method)?)),
    Native::method("__getattr__", 1, 1, |vm, args| {
        let method = args[0].as_method().ok_or_else(|| wrong_receiver(vm, "method", args[0]))?;
        let name = super::name_argument(vm, args[1])?;
        super::get_attr(vm, method.function, name)
    }),
];

fn method_repr(vm: &mut Vm, method: Gc<Method>) -> Outcome<Value> {
    let (name, receiver) = (callable_name(vm, method.function)?, display::repr(vm, method.receiver)?);
    Ok(vm.str_value(&format!("<bound method {name} of {receiver}>")))
}

static NATIVE_MEMBERS: &[Native] = &[
    Native::getter("__name__", |vm, args| native_of(vm, args[0]).map(|native| vm.str_value(native.name))),
    Native::getter("__qualname__", |vm, args| native_of(vm, args[0]).map(|native| vm.str_value(native.name))),
    Native::getter("__doc__", |_, _| Ok(Value::NONE)),
    Native::getter("__self__", |_, args| Ok(args[0].as_method().map_or(Value::NONE, |method| method.receiver))),
    Native::method("__repr__", 0, 0, native_repr),
];

fn native_of(vm: &mut Vm, value: Value) -> Outcome<&'static Native> {
    let unbound = value.as_method().map_or(value, |method| method.function);
    unbound.as_native().ok_or_else(|| wrong_receiver(vm, NATIVE.name, value))
}

fn native_repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let native = native_of(vm, args[0])?;
    let name = native.name;
    Ok(text(vm, |vm| match args[0].as_method().map(|method| method.receiver) {
        Some(receiver) => {
            format!("<built-in method {name} of {} object at {:#x}>", type_name(vm, receiver), address_of(vm, receiver))
        }
        None if native.role == Role::Function => format!("<built-in function {name}>"),
        None => format!("<method '{name}' of '{}' objects>", vm.owner_of(native).map_or("?", |owner| owner.name)),
    }))
}

fn new_module(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [name, doc] = super::parse_args(vm, "module", args, ["name", "doc"], 1)?.map(|arg| arg.unwrap_or(Value::NONE));
    let Some(text) = name.text() else {
        throw!(vm, TypeError, "module() argument 'name' must be str, not {}", type_name(vm, name));
    };
    let module = vm.new_module(text);
    module.define(vm, Special::Name.name(), name);
    module.define(vm, Special::Doc.name(), doc);
    Ok(module.into())
}

fn module_repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let module = args[0].as_module().ok_or_else(|| wrong_receiver(vm, "module", args[0]))?;
    let origin = match module.lookup(vm.special(Special::File)) {
        Some(file) => format!("from {}", display::repr(vm, file)?),
        None => "(built-in)".into(),
    };
    Ok(vm.str_value(&format!("<module '{}' {origin}>", module.name)))
}

static GENERATOR_MEMBERS: &[Native] = &[
    Native::getter("gi_frame", |vm, _| Err(vm.unsupported("frames"))),
    Native::getter(
        "__name__",
        with_receiver!(as_generator "generator", |vm, generator| vm.str_value(&generator.frame.function.code.proto.name)),
    ),
    Native::getter(
        "__qualname__",
        with_receiver!(as_generator "generator", |vm, generator| {
            vm.str_value(&generator.frame.function.code.proto.qualified_name)
        }),
    ),
    Native::method(
        "__repr__",
        0,
        0,
        with_receiver!(as_generator "generator", |vm, generator| {
            let name = &generator.frame.function.code.proto.qualified_name;
            text(vm, |vm| format!("<generator object {name} at {:#x}>", address_of(vm, generator.into())))
        }),
    ),
];
