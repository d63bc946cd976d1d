//! The text of a value.

use super::values::{Color, Range, type_name};
use crate::dialects::common::natives::push_text;
use crate::dialects::common::prelude::write_list;
use crate::model::number::digits::{Digits, write_int};
use crate::runtime::{Outcome, Value, View, Vm};

pub fn write(vm: &mut Vm, out: &mut String, value: Value) -> Outcome<()> {
    match value.view() {
        View::List(list) => return write_list(vm, out, list, write_item),
        View::Str(text) => push_text(vm, out, text.as_str())?,
        _ => write_item(out, value),
    }
    Ok(())
}

fn write_item(out: &mut String, value: Value) {
    match value.view() {
        View::None => out.push_str("null"),
        View::Bool(bool) => out.push_str(if bool { "true" } else { "false" }),
        View::Int(int) => write_int(out, int),
        View::Float(float) => write_float(out, float),
        View::Str(text) => out.extend(["\"", text.as_str(), "\""]),
        _ if let Some(Color(rgb)) = Color::of(value) => out.push_str(&format!("#{rgb:06x}")),
        _ if let Some(&Range { start, end, is_closed }) = value.downcast() => {
            out.push_str(&format!("{start}{}{end}", Range::operator(is_closed)));
        }
        _ => out.extend(["<", &type_name(value), ">"]),
    }
}

pub fn write_float(out: &mut String, float: f64) {
    if float < 0.0 {
        out.push('-');
    }
    if !float.is_finite() {
        return out.push_str(if float.is_nan() { "nan" } else { "inf" });
    }
    let digits = Digits::shortest(float);
    if (-6..21).contains(&digits.exponent()) {
        digits.write_plain(out, 0);
    } else {
        digits.write_mantissa(out, 0);
        out.push_str(&format!("e{:+}", digits.exponent()));
    }
}
