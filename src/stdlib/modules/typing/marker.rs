//! The objects that stand for the names of `typing`: they can be subscripted, joined with `|`, and used as bases.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::aliases;
use crate::model::{self, hints};
use crate::runtime::{Args, BuiltinType, Extension, Foreign, Native, Outcome, Symbol, Tracer, Value, Vm, throw};

#[derive(Clone, Copy)]
pub struct Marker {
    pub name: Symbol,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Typing,

    /// A type variable, with the sign of its variance.
    Variable(char),
    NewType,
}

impl Foreign for Marker {
    fn builtin_type(&self) -> &'static BuiltinType {
        &MARKER
    }
}

static MARKER: BuiltinType = BuiltinType {
    name: "typing._SpecialForm",
    base: Some(&model::OBJECT),
    constructor: None,
    methods: &[
        &hints::UNION_OPERATORS,
        &[
            Native::getter("__name__", |vm, args| Ok(receiver(vm, args)?.name.into())),
            Native::method("__repr__", 0, 0, repr),
            Native::method("__getitem__", 1, 1, subscript),
            Native::method("__call__", 0, Native::ANY_NUMBER, call).with_keywords(),
            Native::method("__mro_entries__", 1, 1, as_base),
            Native::method("__instancecheck__", 1, 1, |vm, args| {
                class_to_test(vm, args).and_then(|class| model::is_instance(vm, args[1], class)).map(Value::bool)
            }),
            Native::method("__subclasscheck__", 1, 1, |vm, args| {
                class_to_test(vm, args).and_then(|class| model::is_subclass(vm, args[1], class)).map(Value::bool)
            }),
        ],
    ],
};

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Marker> {
    args[0].downcast().copied().ok_or_else(|| model::wrong_receiver(vm, MARKER.name, args[0]))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Marker { name, kind } = receiver(vm, args)?;
    let text = match kind {
        Kind::Typing => format!("typing.{name}"),

        Kind::Variable(sign) => format!("{sign}{name}"),
        Kind::NewType => format!("__main__.{name}"),
    };
    Ok(vm.str_value(&text))
}

fn subscript(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let options = match receiver(vm, args)?.name.as_str() {
        "Union" => args[1].tuple_items().unwrap_or(&args[1..]).to_vec(),
        "Optional" => vec![args[1], Value::NONE],
        _ => return hints::parameterize(vm, args),
    };
    Ok(hints::parameterize_union(vm, args, &options))
}

fn call(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Marker { name, kind } = receiver(vm, args)?;
    match (kind, name.as_str(), &args[1..]) {
        (Kind::NewType, _, &[value]) => Ok(value),
        (Kind::NewType, _, given) => {
            throw!(vm, TypeError, "{name}() takes exactly one argument ({} given)", given.len())
        }
        (Kind::Typing, "TypedDict", _) => base_class(vm, name),
        (Kind::Typing, _, _) if let Some(builtin) = aliases::builtin_name(name.as_str()) => {
            throw!(vm, TypeError, "Type {name} cannot be instantiated; use {builtin}() instead")
        }
        _ => match real_class(vm, args)? {
            Some(class) => vm.call_with(class, args.after_first()),
            None => throw!(vm, TypeError, "Cannot instantiate {}", model::repr(vm, args[0])?),
        },
    }
}

fn real_class(vm: &mut Vm, args: Args) -> Outcome<Option<Value>> {
    match receiver(vm, args)? {
        Marker { name, kind: Kind::Typing } if name.as_str() == "Generic" => base_class(vm, name).map(Some),
        Marker { name, kind: Kind::Typing } => aliases::class_for(vm, name.as_str()),
        _ => Ok(None),
    }
}

fn class_to_test(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match real_class(vm, args)? {
        Some(class) => Ok(class),
        None => throw!(vm, TypeError, "typing.{} cannot be used with isinstance()", receiver(vm, args)?.name),
    }
}

fn as_base(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Marker { name, kind } = receiver(vm, args)?;
    let base = match (kind, name.as_str()) {
        // Only the last of several generic bases brings `Generic`, or they could not be put in order.
        (Kind::Typing, "Generic") if is_followed_by_alias(args) => None,
        (Kind::Typing, "TypedDict" | "Any") => Some(base_class(vm, name)?),
        (Kind::Typing, "IO" | "TextIO" | "BinaryIO") => return Err(vm.unsupported(format!("subclasses of {name}"))),
        _ => match real_class(vm, args)? {
            None => throw!(vm, TypeError, "Cannot subclass {}", model::repr(vm, args[0])?),
            class => class,
        },
    };
    Ok(vm.new_tuple(base.as_slice()).into())
}

fn is_followed_by_alias(args: Args) -> bool {
    let origins = args[1].tuple_items().unwrap_or_default().iter().map(|&base| hints::origin(base));
    origins.skip_while(|origin| !origin.is_some_and(|origin| origin.is(args[0]))).skip(1).any(|origin| origin.is_some())
}

#[derive(Default)]
struct BaseClasses(RefCell<FxHashMap<Symbol, Value>>);

impl Extension for BaseClasses {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.borrow().values().for_each(|&class| tracer.value(class));
    }
}

/// The real class that takes a marker's place among the bases of a class.
fn base_class(vm: &mut Vm, name: Symbol) -> Outcome<Value> {
    static TYPED_DICT: [Native; 2] = [
        Native::function("__new__", 1, 2, |vm, args| {
            let dict = vm.builtin("dict").unwrap_or(Value::NONE);
            vm.call_with(dict, args.after_first())
        })
        .with_keywords(),
        Native::class_method("__init_subclass__", 0, 0, |vm, args| {
            let [total] = model::parse_keywords(vm, "TypedDict", args, ["total"])?;
            let name = vm.intern("__total__");
            model::set_attr(vm, args[0], name, total.unwrap_or(Value::TRUE)).map(|()| Value::NONE)
        })
        .with_keywords(),
    ];
    let known = vm.extension::<BaseClasses>();
    if let Some(&class) = known.0.borrow().get(&name) {
        return Ok(class);
    }
    let own = if name.as_str() == "TypedDict" { &TYPED_DICT[..] } else { &[] };
    let (namespace, module) = (vm.new_dict(), vm.str_value("typing"));
    let methods = own.iter().chain([&hints::PARAMETERIZE]).map(|method| (method.name, method.into()));
    for (key, value) in methods.chain([("__module__", module), ("__slots__", vm.new_tuple(&[]).into())]) {
        let key = vm.str_value(key);
        namespace.insert(vm, key, value)?;
    }
    let class = model::create_class(vm, name.as_str(), name.as_str(), &[], namespace)?;
    known.0.borrow_mut().insert(name, class);
    Ok(class)
}
