//! Python's format-spec mini-language, for strings and numbers.

mod numbers;
mod spec;

pub use numbers::{write_float, write_int, write_numeral};
pub use spec::{Align, Sign, Spec};

use super::{number, type_name};
use crate::runtime::{Args, Native, Outcome, Tag, Value, View, Vm, throw};

/// The `__format__` of the types that [`builtin`] takes.
pub static METHOD: &[Native] = &[Native::method("__format__", 1, 1, format_method).isolated()];

fn format_method(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(spec) = args[1].as_str() else {
        throw!(vm, TypeError, "__format__() argument must be str, not {}", type_name(vm, args[1]));
    };
    match builtin(vm, args[0], spec.as_str()) {
        Some(text) => vm.checked_str(&text?),
        None => throw!(vm, TypeError, "descriptor '__format__' doesn't apply to a '{}' object", type_name(vm, args[0])),
    }
}

/// `format(value, spec)` for a string or a number.
pub fn builtin(vm: &mut Vm, value: Value, spec: &str) -> Option<Outcome<String>> {
    if value.tag() != Tag::Str {
        number::rank(value)?;
        if spec.is_empty() {
            return number::repr(vm, value);
        }
    }
    let mut out = String::with_capacity(32);
    let written = Spec::parse(vm, spec, value).and_then(|spec| match value.view() {
        View::Str(text) => write_str(vm, &mut out, text.as_str(), &spec),
        _ => numbers::write_number(vm, &mut out, value, &spec),
    });
    Some(written.map(|()| out))
}

pub fn write_str(vm: &mut Vm, out: &mut String, text: &str, spec: &Spec) -> Outcome<()> {
    spec.check_kind(vm, "s", "str")?;
    let refused = match spec {
        Spec { sign: Some(Sign::Space), .. } => "Space",
        Spec { sign: Some(_), .. } => "Sign",
        Spec { no_negative_zero: true, .. } => "Negative zero coercion (z)",
        Spec { alternate: true, .. } => "Alternate form (#)",
        Spec { align: Some(Align::AfterSign), .. } => "'=' alignment",
        _ => {
            let end = spec.precision.and_then(|count| text.char_indices().nth(count));
            return spec.pad(vm, out, end.map_or(text, |(end, _)| &text[..end]), Align::Left);
        }
    };
    throw!(vm, ValueError, "{refused} not allowed in string format specifier")
}
