//! Numbers in fields. `loadtxt` has a strict syntax of its own, and `genfromtxt` has Python's.

use std::borrow::Cow;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::trim;
use crate::error::bail;
use crate::{Complex, DType, F16, Kind, Result, Scalar};

/// `loadtxt`'s reading.
#[inline]
pub fn strict(field: &str, dtype: DType) -> Option<Scalar> {
    if dtype == DType::Float16 {
        // NumPy has no parser for these, and calls `float`.
        return lenient(field, dtype).ok()?;
    }
    let field = trim(field);
    match dtype.kind() {
        Kind::Float => Some(inexact(dtype, field.parse().ok()?, 0.0)),
        Kind::Complex => {
            let (real, imaginary) = split_complex(field, &['j'])?;
            // NumPy allows `1+-2j`, which is how `savetxt` can write it.
            let imaginary = imaginary.map(|part| part.strip_prefix('+').filter(|_| real.is_some()).unwrap_or(part));
            let part = |part: Option<&str>| part.map_or(Some(0.0), |part| part.parse().ok());
            Some(inexact(dtype, part(real)?, part(imaginary)?))
        }
        Kind::Bool => Some((field.parse::<i64>().ok()? != 0).into()),
        Kind::Signed => integer(dtype, field.parse::<i64>().ok()?.into()),
        Kind::Unsigned => integer(dtype, field.parse::<u64>().ok()?.into()),
    }
}

/// `genfromtxt`'s reading. A field that is no number is `None`, and one that does not fit is an error.
pub fn lenient(field: &str, dtype: DType) -> Result<Option<Scalar>> {
    if dtype == DType::Bool {
        let is = |word| field.eq_ignore_ascii_case(word);
        return Ok((is("true") || is("false")).then(|| is("true").into()));
    }
    let text = plain_digits(field.trim());
    let value = match dtype {
        DType::Int64 | DType::UInt64 if is_integer(&text) => Some(text.parse().unwrap_or(i128::MAX)),
        DType::Int64 | DType::UInt64 => None,
        // The narrower integers go by way of a float.
        _ if dtype.is_integer() => text.parse::<f64>().ok().filter(|value| !value.is_nan()).map(|value| value as i128),
        _ if dtype.is_complex() => return Ok(python_complex(&text).map(|(re, im)| inexact(dtype, re, im))),
        _ => return Ok(text.parse().ok().map(|value| inexact(dtype, value, 0.0))),
    };
    match value.map(|value| integer(dtype, value)) {
        Some(None) => bail!(Overflow, "{} is out of bounds for {dtype}", super::quoted(&text)),
        item => Ok(item.flatten()),
    }
}

pub fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Python reads the digits of every script, and an underscore between two of them.
fn plain_digits(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && byte != b'_') {
        return text.into();
    }
    let is_digit = |character: &char| get_general_category(*character) == GeneralCategory::DecimalNumber;
    let plain = text.char_indices().filter_map(|(index, character)| {
        if is_digit(&character) {
            // Unicode keeps digits in whole runs from zero to nine.
            let before = ('\0'..character).rev().take_while(is_digit).count();
            return char::from_digit(before as u32 % 10, 10);
        }
        let neighbours = || [text[..index].chars().next_back(), text[index + 1..].chars().next()];
        (character != '_' || !neighbours().iter().all(|next| next.as_ref().is_some_and(is_digit))).then_some(character)
    });
    plain.collect()
}

/// The real and the imaginary part, where they are written. The second keeps its sign and loses its `unit`.
fn split_complex<'a>(text: &'a str, unit: &[char]) -> Option<(Option<&'a str>, Option<&'a str>)> {
    let text = match text.strip_prefix('(') {
        Some(inside) => trim(inside.strip_suffix(')')?),
        None => text,
    };
    let Some(text) = text.strip_suffix(unit) else { return Some((Some(text), None)) };
    let joint = text.as_bytes().windows(2).position(|pair| b"+-".contains(&pair[1]) && !b"eE".contains(&pair[0]));
    Some(joint.map_or((None, Some(text)), |joint| (Some(&text[..=joint]), Some(&text[joint + 1..]))))
}

fn python_complex(text: &str) -> Option<(f64, f64)> {
    let (real, imaginary) = split_complex(text, &['j', 'J'])?;
    let imaginary = match imaginary {
        None => 0.0,
        Some("" | "+") => 1.0,
        Some("-") => -1.0,
        Some(part) => part.parse().ok()?,
    };
    Some((real.map_or(Some(0.0), |part| part.parse().ok())?, imaginary))
}

/// Rounds twice for the narrow dtypes, as NumPy does.
#[inline]
pub fn inexact(dtype: DType, re: f64, im: f64) -> Scalar {
    match dtype {
        DType::Float16 => F16::from_f64(re).into(),
        DType::Float32 => (re as f32).into(),
        DType::Complex64 => Complex::new(re as f32, im as f32).into(),
        DType::Complex128 => Complex::new(re, im).into(),
        _ => re.into(),
    }
}

pub fn integer(dtype: DType, value: i128) -> Option<Scalar> {
    dtype.range()?.contains(&value).then(|| Scalar::new(value as u64).cast_quietly(dtype).0)
}
