//! GolemScript's view of the runtime's values: their types, sizes, equality and text.

use crate::dialects::common::natives::push_text;
use crate::model;
use crate::runtime::{BuiltinType, Foreign, Gc, Outcome, Str, Tag, Tracer, Value, View, Vm, throw};

/// The name of a proc that was not made by `-> name`.
pub const ANONYMOUS: &str = "<proc>";

pub struct Resource {
    pub namespace: Gc<Str>,
    pub id: Gc<Str>,
}

impl Foreign for Resource {
    fn builtin_type(&self) -> &'static BuiltinType {
        static RESOURCE: BuiltinType =
            BuiltinType { name: "resource", base: Some(&model::OBJECT), constructor: None, methods: &[] };
        &RESOURCE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects([self.namespace, self.id]);
    }
}

/// The host's functions are the only foreign objects besides resources.
pub fn is_proc(value: Value) -> bool {
    matches!(value.tag(), Tag::Function | Tag::Native | Tag::Object) && value.downcast::<Resource>().is_none()
}

pub fn type_name(value: Value) -> &'static str {
    match value.view() {
        View::Bool(_) => "boolean",
        View::Int(_) => "integer",
        View::Str(_) => "string",
        View::List(_) => "array",
        View::Dict(_) => "object",
        _ if is_proc(value) => "proc",
        View::Object(_) => "resource",
        _ => "undefined",
    }
}

/// The type as messages name it: `an integer`, `undefined`.
pub fn describe(value: Value) -> String {
    match type_name(value) {
        "undefined" => "undefined".into(),
        name if name.starts_with(['a', 'i', 'o']) => format!("an {name}"),
        name => format!("a {name}"),
    }
}

/// `user` names what needs the size, for the error if there is none.
pub fn size(vm: &mut Vm, value: Value, user: &str) -> Outcome<i64> {
    Ok(match value.view() {
        View::None => 0,
        View::Bool(bool) => bool.into(),
        View::Int(int) => int,
        View::Str(text) => text.len() as i64,
        View::List(list) => list.len() as i64,
        View::Dict(dict) => dict.len() as i64,
        _ => throw!(vm, TypeError, "'{user}' needs a value with a size, and {} has none", describe(value)),
    })
}

pub fn equal(vm: &mut Vm, a: Value, b: Value) -> Outcome<bool> {
    match (a.view(), b.view()) {
        _ if a.is(b) => Ok(true),
        (View::Str(a), View::Str(b)) => Ok(a.equals(b)),
        (View::List(a), View::List(b)) if a.len() == b.len() => {
            all_equal(vm, a.iter().zip(b.iter()), |_, item| Ok(Some(item)))
        }
        (View::Dict(a), View::Dict(b)) if a.len() == b.len() => {
            all_equal(vm, a.iter().map(|(key, value)| (value, key)), |vm, key| b.lookup(vm, key))
        }
        _ => Ok(match (a.downcast::<Resource>(), b.downcast::<Resource>()) {
            (Some(a), Some(b)) => a.namespace.equals(b.namespace) && a.id.equals(b.id),
            _ => false,
        }),
    }
}

/// Whether the first of each pair equals what `counterpart` finds for the second.
fn all_equal(
    vm: &mut Vm,
    pairs: impl Iterator<Item = (Value, Value)>,
    counterpart: impl Fn(&mut Vm, Value) -> Outcome<Option<Value>>,
) -> Outcome<bool> {
    vm.check_interrupt()?;
    vm.recurse(" in a comparison", |vm| {
        for (item, clue) in pairs {
            match counterpart(vm, clue)? {
                Some(other) if equal(vm, item, other)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    })
}

/// Adds the text that `print` shows.
pub fn write_text(vm: &mut Vm, out: &mut String, value: Value) -> Outcome<()> {
    let text = match value.view() {
        View::Str(text) => return push_text(vm, out, text.as_str()),
        View::List(list) => return write_items(vm, out, ["[", "]"], list.iter().map(|item| (None, item))),
        View::Dict(dict) => return write_items(vm, out, ["{", "}"], dict.iter().map(|(key, item)| (Some(key), item))),
        View::Bool(bool) => bool.to_string(),
        View::Int(int) => int.to_string(),
        View::Native(native) => format!("<proc:{}>", native.name),
        View::Function(function) if &*function.code.proto.name != ANONYMOUS => {
            format!("<proc:{}>", function.code.proto.name)
        }
        _ if is_proc(value) => ANONYMOUS.into(),
        _ => match value.downcast::<Resource>() {
            Some(resource) => format!("{}:{}", resource.namespace.as_str(), resource.id.as_str()),
            None => "undefined".into(),
        },
    };
    push_text(vm, out, &text)
}

fn write_items(
    vm: &mut Vm,
    out: &mut String,
    [open, close]: [&str; 2],
    items: impl Iterator<Item = (Option<Value>, Value)>,
) -> Outcome<()> {
    vm.check_interrupt()?;
    vm.recurse(" while making text", |vm| {
        push_text(vm, out, open)?;
        for (position, (key, item)) in items.enumerate() {
            push_text(vm, out, if position == 0 { "" } else { ", " })?;
            if let Some(key) = key {
                write_text(vm, out, key)?;
                push_text(vm, out, ": ")?;
            }
            let quote = if item.as_str().is_some() { "'" } else { "" };
            push_text(vm, out, quote)?;
            write_text(vm, out, item)?;
            push_text(vm, out, quote)?;
        }
        push_text(vm, out, close)
    })
}

pub fn text(vm: &mut Vm, value: Value) -> Outcome<String> {
    let mut out = String::new();
    write_text(vm, &mut out, value)?;
    Ok(out)
}

/// The position that `index` names among `len` items. A negative one counts from the end.
pub fn position(index: i64, len: usize) -> Option<usize> {
    usize::try_from(if index < 0 { index + len as i64 } else { index }).ok().filter(|&position| position < len)
}
