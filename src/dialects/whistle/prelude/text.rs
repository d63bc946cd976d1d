//! The text of a value that has been exported.

use crate::dialects::common::prelude::{text_of, write_list};
use crate::model::number::digits::{Digits, shows_minus, write_int};
use crate::runtime::{Outcome, Value, View, Vm};

pub fn of(vm: &mut Vm, value: Value) -> Outcome<String> {
    let mut text = String::new();
    vm.grow_text(&mut text, text_of(&value).len())?;
    match value.as_list() {
        Some(array) => write_list(vm, &mut text, array, write_scalar)?,
        None => write_scalar(&mut text, value),
    }
    Ok(text)
}

fn write_scalar(out: &mut String, value: Value) {
    match value.view() {
        View::None => out.push_str("none"),
        View::Bool(bool) => out.push_str(if bool { "true" } else { "false" }),
        View::Int(int) => write_int(out, int),
        View::BigInt(int) => out.push_str(&int.0.to_string()),
        View::Str(text) => out.push_str(text.as_str()),
        View::Float(float) if float.is_finite() => {
            out.push_str(if shows_minus(float) { "-" } else { "" });
            Digits::shortest(float).write_plain(out, 1);
        }
        View::Float(float) => out.push_str(&float.to_string()),
        _ => out.push_str("<host value>"),
    }
}
