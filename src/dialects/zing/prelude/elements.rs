//! Elements and typed stores.
//!
//! Invariant: for each property that it adds, an element's class has an attribute of the same name, which holds the name
//! of the property's type, or `None`.

use super::values::{is_value_type, type_name};
use crate::dialects::common::prelude::text_of;
use crate::model;
use crate::runtime::{Args, Cause, Exc, Intrinsic, Native, Outcome, Pending, Raised, Symbol, Value, View, Vm, throw};
use crate::syntax::ast::Name;

pub static HIDDEN: &[Native] = &[
    Native::function("element", 4, 4, new_element_type),
    Native::function("is_a", 2, 2, is_a).isolated().intrinsic(Intrinsic::IsInstance),
    Native::function("has_type", 2, 2, |_, args| Ok((type_name(args[0]) == text_of(&args[1])).into())).isolated(),
    Native::function("mismatch", 3, 3, mismatch_error),
    Native::function("bad_cast", 1, 1, |vm, args| {
        throw!(vm, TypeError, "'cast' needs an element or null, not {}", type_name(args[0]))
    }),
];

/// The attribute that holds a property. The object model gives some names a meaning, so those get a leading space.
pub fn field_name(property: &str) -> Name {
    if property.starts_with("__") { format!(" {property}").into() } else { property.into() }
}

/// `(name, base, defaults, (field, type, field, type, ...))`
fn new_element_type(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (name, base) = (vm.intern(text_of(&args[0])), args[1].as_class());
    let base = base.unwrap_or_else(|| vm.builtin_class(&model::OBJECT));
    let class = vm.new_class(name, vec![base], base.resolution_order().collect(), None);
    let initialiser = vm.intern("__init__");
    class.define(vm, initialiser, args[2]);
    let properties = args[3].tuple_items().unwrap_or_default().chunks_exact(2);
    class.declared_fields.set(properties.len());
    for property in properties {
        let field = vm.intern(text_of(&property[0]));
        class.define(vm, field, property[1]);
    }
    class.is_plain.set(true);
    Ok(class.into())
}

fn is_a(_: &mut Vm, args: Args) -> Outcome<Value> {
    let pair = args[0].as_instance().zip(args[1].as_class());
    Ok(pair.is_some_and(|(element, class)| element.class().is_subclass_of(class)).into())
}

fn mismatch(value: Value, wanted: &str, slot: &str) -> String {
    format!("{slot} must be of type {wanted}, not {}", type_name(value))
}

/// Gives the error instead of throwing it, so that lowered code can choose whether it is the caller's.
fn mismatch_error(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let message = mismatch(args[0], text_of(&args[1]), text_of(&args[2]));
    Ok(model::exception_object(vm, Pending::new(Cause::Error { kind: Exc::TypeError, message })))
}

/// `value` as a property of type `wanted` holds it.
fn conform(value: Value, wanted: &str) -> Option<Value> {
    let fits = match (value.view(), wanted) {
        (View::Int(int), "Float") => return Some(Value::float(int as f64)),
        (View::None, _) => !is_value_type(wanted),
        (View::Instance(element), _) => element.class().resolution_order().any(|class| class.name().as_str() == wanted),
        _ => type_name(value) == wanted,
    };
    fits.then_some(value)
}

pub fn set_property(vm: &mut Vm, object: Value, field: Symbol, value: Value) -> Outcome<()> {
    let Some((element, wanted)) = object.as_instance().and_then(|it| Some((it, it.class().lookup(field)?))) else {
        if field.as_str() == "length" && matches!(object.view(), View::List(_) | View::Str(_)) {
            throw!(vm, AttributeError, "'length' is read-only");
        }
        return Err(unreadable(vm, object, field));
    };
    let Some(value) = (if wanted.is_none() { Some(value) } else { conform(value, text_of(&wanted)) }) else {
        let slot = format!("property '{}'", field.as_str().trim_start());
        throw!(vm, TypeError, "{}", mismatch(value, text_of(&wanted), &slot));
    };
    element.set_attribute(vm, field, value);
    Ok(())
}

pub fn unreadable(vm: &mut Vm, object: Value, field: Symbol) -> Raised {
    let property = field.as_str().trim_start();
    let message = match object.view() {
        View::Instance(element) if element.class().lookup(field).is_some() => {
            format!("property '{property}' is read before its default has run")
        }
        View::None => format!("null has no property '{property}'"),
        _ => format!("{} has no property '{property}'", type_name(object)),
    };
    vm.throw(Exc::AttributeError, message)
}
