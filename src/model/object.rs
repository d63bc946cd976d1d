//! `object`, whose methods are the defaults of every class.

use super::special::{Special, call_special, member, overridden};
use super::{
    address_of, attributes, class_of, classes, construction, display, name_argument, protocols, truth, type_name,
};
use crate::runtime::access::Access;
use crate::runtime::{Args, BuiltinType, Intrinsic, Native, Outcome, Value, Vm, throw};

/// The base of every class.
pub static OBJECT: BuiltinType = BuiltinType {
    name: "object",
    base: None,
    constructor: Some(&Native::function("object", 0, Native::ANY_NUMBER, construct).with_keywords()),
    methods: &[&DEFAULTS],
};

static DEFAULTS: [Native; 20] = [
    Native::function("__new__", 1, Native::ANY_NUMBER, new).with_keywords(),
    Native::method("__init__", 0, Native::ANY_NUMBER, init).with_keywords(),
    Native::class_method("__init_subclass__", 0, 0, init_subclass).with_keywords(),
    Native::class_method("__subclasshook__", 1, 1, refuse),
    Native::method("__dir__", 0, 0, super::namespace::names),
    Native::getter("__class__", |vm, args| Ok(class_of(vm, args[0]).into())),
    Native::getter("__dict__", super::namespace::of),
    Native::method("__repr__", 0, 0, repr),
    Native::method("__str__", 0, 0, |vm, args| display::repr(vm, args[0]).map(|text| vm.str_value(&text))),
    Native::method("__format__", 1, 1, format),
    Native::method("__hash__", 0, 0, |vm, args| Ok(protocols::identity_hash(vm, args[0]).into())),
    Native::method("__eq__", 1, 1, |_, args| {
        Ok(if args[0].is(args[1]) { Value::TRUE } else { Value::NOT_IMPLEMENTED })
    }),
    Native::method("__ne__", 1, 1, not_equal),
    Native::method("__lt__", 1, 1, refuse),
    Native::method("__le__", 1, 1, refuse),
    Native::method("__gt__", 1, 1, refuse),
    Native::method("__ge__", 1, 1, refuse),
    Native::method("__getattribute__", 1, 1, |vm, args| {
        let name = name_argument(vm, args[1])?;
        attributes::get_attr_without_hooks(vm, args[0], name)
    })
    .intrinsic(Intrinsic::Attribute(Access::GetWithoutHooks)),
    Native::method("__setattr__", 2, 2, |vm, args| {
        let name = name_argument(vm, args[1])?;
        super::assignment::store(vm, args[0], name, args[2]).map(|()| Value::NONE)
    })
    .intrinsic(Intrinsic::Attribute(Access::SetWithoutHooks)),
    Native::method("__delattr__", 1, 1, |vm, args| {
        let name = name_argument(vm, args[1])?;
        super::assignment::remove(vm, args[0], name).map(|()| Value::NONE)
    }),
];

/// Whether this is one of `object`'s own methods.
#[inline]
pub(super) fn is_default(method: Value) -> bool {
    method.as_native().is_some_and(|native| DEFAULTS.as_ptr_range().contains(&std::ptr::from_ref(native)))
}

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if !args.values.is_empty() {
        throw!(vm, TypeError, "object() takes no arguments");
    }
    let class = vm.builtin_class(&OBJECT);
    Ok(vm.new_instance(class).into())
}

/// Extra arguments are an error unless the other of `__new__` and `__init__`, and only that, is there to take them.
fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let class = construction::class_argument(vm, "object", args)?;
    if args.values.len() > 1 && classes::layout(class.resolution_order()).is_none() {
        if overridden(vm, class, Special::New).is_some() {
            throw!(vm, TypeError, "object.__new__() takes exactly one argument (the type to instantiate)");
        } else if overridden(vm, class, Special::Init).is_none() {
            throw!(vm, TypeError, "{}() takes no arguments", class.name());
        }
    }
    construction::allocate(vm, class, args.after_first())
}

fn init(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args.values.len() > 1 {
        let class = class_of(vm, args[0]);
        let has_own_init = overridden(vm, class, Special::Init).is_some();
        if has_own_init || class.builtin.is_none() && member(vm, class, Special::New).is_some_and(is_default) {
            let owner = if has_own_init { "object".into() } else { class.name().text() };
            throw!(vm, TypeError, "{owner}.__init__() takes exactly one argument (the instance to initialize)");
        }
    }
    Ok(Value::NONE)
}

fn init_subclass(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].as_class().filter(|_| !args.keywords.is_empty()) {
        Some(class) => {
            let name = classes::qualified_name(vm, class);
            throw!(vm, TypeError, "{name}.__init_subclass__() takes no keyword arguments")
        }
        None => Ok(Value::NONE),
    }
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let class = class_of(vm, args[0]);
    let text = format!("<{} object at {:#x}>", classes::full_name(vm, class), address_of(vm, args[0]));
    Ok(vm.str_value(&text))
}

fn format(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[1].as_str() {
        Some(spec) if spec.is_empty() => display::str(vm, args[0]).map(|text| vm.str_value(&text)),
        Some(_) => throw!(vm, TypeError, "unsupported format string passed to {}.__format__", type_name(vm, args[0])),
        None => throw!(vm, TypeError, "__format__() argument must be str, not {}", type_name(vm, args[1])),
    }
}

fn not_equal(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match call_special(vm, args[0], Special::Eq, &[args[1]])? {
        Some(answer) if !answer.is(Value::NOT_IMPLEMENTED) => Ok((!truth(vm, answer)?).into()),
        _ => Ok(Value::NOT_IMPLEMENTED),
    }
}

fn refuse(_: &mut Vm, _: Args) -> Outcome<Value> {
    Ok(Value::NOT_IMPLEMENTED)
}
