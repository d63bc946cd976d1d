//! Reads numbers from text, as `int`, `float` and `complex` do.

use std::borrow::Cow;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::big;
use super::digits::DigitLimit;
use crate::runtime::{Complex, Outcome, Value, Vm, throw};

/// The value of a decimal digit of any script.
#[inline]
pub fn decimal_value(character: char) -> Option<u8> {
    if character.is_ascii() {
        return character.to_digit(10).map(|digit| digit as u8);
    }
    // Unicode keeps each script's digits together, from zero to nine.
    let is_digit = |&character: &char| get_general_category(character) == GeneralCategory::DecimalNumber;
    let run = ('\0'..=character).rev().take_while(is_digit).count();
    run.checked_sub(1).map(|before| (before % 10) as u8)
}

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

/// The text in ASCII, without the space around it. Any character that has no place in a number becomes `?`.
pub fn normalize(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.trim_matches(is_space).into();
    }
    let plain = |character: char| match decimal_value(character) {
        _ if character.is_ascii() => character,
        Some(digit) => char::from(b'0' + digit),
        None if character.is_whitespace() => ' ',
        None => '?',
    };
    text.chars().map(plain).collect::<String>().trim_matches(is_space).to_owned().into()
}

/// Whether there is a minus sign, and what follows any sign.
pub fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// `None` unless each underscore stands between two digits.
pub fn without_underscores(text: &str, radix: u32) -> Option<Cow<'_, str>> {
    if !text.contains('_') {
        return Some(text.into());
    }
    let is_digit = |character: char| character.is_digit(radix);
    let is_enclosed = |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    text.match_indices('_').all(is_enclosed).then(|| text.replace('_', "").into())
}

/// `text` is normalized. `base` is from 2 to 36, or zero to read it as a literal.
pub fn int(vm: &mut Vm, text: &str, base: u32) -> Outcome<Option<Value>> {
    let (is_negative, text) = split_sign(text);
    let prefixed = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    };
    let (text, radix) = match prefixed.filter(|&radix| base == 0 || base == radix) {
        Some(radix) => (text[2..].strip_prefix('_').unwrap_or(&text[2..]), radix),
        None if base != 0 => (text, base),
        None if text.starts_with('0') && !text.trim_matches(['0', '_']).is_empty() => return Ok(None),
        None => (text, 10),
    };
    let is_valid = |digits: &Cow<str>| !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    let Some(digits) = without_underscores(text, radix).filter(is_valid) else { return Ok(None) };
    if let Some(limit) = DigitLimit::exceeded_by(vm, digits.len()).filter(|_| !radix.is_power_of_two()) {
        throw!(
            vm,
            ValueError,
            "Exceeds the limit ({limit} digits) for integer string conversion: value has {} digits; \
             use sys.set_int_max_str_digits() to increase the limit",
            digits.len()
        );
    }
    if let Ok(small) = i64::from_str_radix(&digits, radix) {
        return Ok(Some(Value::int(if is_negative { -small } else { small })));
    }
    let magnitude = big::parse(vm, &digits, radix)?;
    Ok(Some(vm.int_value(if is_negative { -magnitude } else { magnitude })))
}

/// `text` is normalized.
pub fn float(text: &str) -> Option<f64> {
    without_underscores(text, 10)?.parse().ok()
}

/// `text` is normalized and has no underscores.
pub fn complex(text: &str) -> Option<Complex> {
    let text = match text.strip_prefix('(') {
        Some(inside) => inside.strip_suffix(')')?.trim_matches(is_space),
        None => text,
    };
    let Some(parts) = text.strip_suffix(['j', 'J']) else { return text.parse().ok().map(Complex::real) };
    let starts_imaginary = |&at: &usize| !parts[..at].ends_with(['e', 'E']);
    let (re, im) =
        parts.split_at(parts.rmatch_indices(['+', '-']).map(|(at, _)| at).find(starts_imaginary).unwrap_or(0));
    let im = match im {
        "" | "+" => 1.0,
        "-" => -1.0,
        _ => im.parse().ok()?,
    };
    Some(Complex::new(if re.is_empty() { 0.0 } else { re.parse().ok()? }, im))
}
