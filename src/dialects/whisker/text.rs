//! Whisker's byte strings, and the text of its values.
//!
//! Invariant: a script's string holds one character, from U+0000 to U+00FF, for each of its bytes. The runtime's
//! length, order and indexing are then bytewise, and ASCII text is itself.

use std::borrow::Cow;

use crate::model::format::{Spec, write_float};
use crate::runtime::numeric::MAX_EXACT_INT;
use crate::runtime::{Outcome, Value, View, Vm};

const SIGNIFICANT_DIGITS: usize = 14;

pub fn from_unicode(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.bytes().map(char::from).collect() }
}

pub fn to_bytes(text: &str) -> Cow<'_, [u8]> {
    if text.is_ascii() { text.as_bytes().into() } else { text.chars().map(|byte| byte as u8).collect() }
}

pub fn to_unicode(text: &str) -> String {
    String::from_utf8_lossy(&to_bytes(text)).into_owned()
}

pub fn type_name(value: Value) -> &'static str {
    match value.view() {
        View::None => "nil",
        View::Bool(_) => "boolean",
        View::Float(_) => "number",
        View::Str(_) => "string",
        View::Hybrid(_) => "table",
        _ => "function",
    }
}

/// The type as messages name it: `a number`, `nil`.
pub fn describe(value: Value) -> String {
    if value.is_none() { "nil".into() } else { format!("a {}", type_name(value)) }
}

/// What `tostring` gives.
pub fn show<'a>(vm: &mut Vm, value: &'a Value) -> Outcome<Cow<'a, str>> {
    Ok(match value.view() {
        _ if let Some(text) = value.text() => text.into(),
        View::Bool(bool) => if bool { "true" } else { "false" }.into(),
        View::Float(number) if number.fract() == 0.0 && number.abs() < MAX_EXACT_INT as f64 => {
            (number as i64).to_string().into()
        }
        View::Float(number) => {
            let (mut out, spec) =
                (String::new(), Spec { precision: Some(SIGNIFICANT_DIGITS), kind: Some('g'), ..Spec::default() });
            write_float(vm, &mut out, number, &spec)?;
            out.into()
        }
        _ => type_name(*value).into(),
    })
}

/// A decimal or hexadecimal numeral, with an optional sign.
pub fn parse_number(text: &str) -> Option<f64> {
    parse_signed(text, |digits| match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(digits) => parse_digits(digits, 16),
        None => {
            digits.starts_with(|first: char| first.is_ascii_digit() || first == '.').then(|| digits.parse().ok())?
        }
    })
}

pub fn parse_signed(text: &str, magnitude: impl FnOnce(&str) -> Option<f64>) -> Option<f64> {
    let size = magnitude(text.strip_prefix(['-', '+']).unwrap_or(text))?;
    Some(if text.starts_with('-') { -size } else { size })
}

pub fn parse_digits(digits: &str, base: u32) -> Option<f64> {
    let mut values = digits.chars().map(|digit| digit.to_digit(base).map(f64::from));
    let first = values.next()??;
    // An integer rounds only once.
    let exact = u128::from_str_radix(digits, base).ok().map(|whole| whole as f64);
    exact.or_else(|| values.try_fold(first, |sum, digit| Some(sum * f64::from(base) + digit?)))
}
