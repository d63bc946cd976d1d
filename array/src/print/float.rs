//! `format_float_positional` and `format_float_scientific`.

use super::digits::{Digits, Notation};

use crate::error::bail;
use crate::{Result, Scalar};

/// `trim`: what is left of the zeros that end a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trim {
    /// `k`: all of them.
    Keep,
    /// `.`: none, but the point stays.
    Point,
    /// `0`: one, if the point would be last.
    Zero,
    /// `-`: none, nor a point that would be last.
    All,
}

/// How to write one real float.
#[derive(Clone, Copy, Debug)]
pub struct FloatFormat {
    pub scientific: bool,
    pub precision: Option<usize>,
    /// Whether to stop at the digits that identify the value.
    pub unique: bool,
    /// Whether `precision` and `min_digits` count places after the point rather than significant digits.
    pub fractional: bool,
    pub trim: Trim,
    pub sign: bool,
    pub pad_left: usize,
    pub pad_right: Option<usize>,
    pub exponent_digits: usize,
    pub min_digits: usize,
}

/// The largest width or precision.
const MOST: usize = 2000;

/// No float has more significant digits.
const EXACT: usize = 1100;

impl FloatFormat {
    pub fn text(&self, item: Scalar) -> Result<String> {
        let sizes = [self.precision.unwrap_or(0), self.pad_left, self.pad_right.unwrap_or(0), self.min_digits];
        if let Some(size) = sizes.into_iter().chain([self.exponent_digits]).find(|&size| size > MOST) {
            bail!(Value, "a width or precision of {size} is too large to print; the most is {MOST}");
        }
        let value = item.to_number().to_complex().re;
        let sign = if value.is_sign_negative() { "-" } else { if self.sign { "+" } else { "" } };
        if !value.is_finite() {
            return Ok(if value.is_nan() { "nan".into() } else { format!("{sign}inf") });
        }
        let mut digits = self.digits(item);
        let wanted = if self.unique { self.min_digits } else { self.precision.unwrap_or(0) };
        let wanted = if self.fractional { wanted } else { wanted.saturating_sub(digits.whole.len()) };
        if self.trim == Trim::Keep {
            digits.fraction = format!("{:0<wanted$}", digits.fraction);
        } else {
            digits = digits.trimmed();
        }
        let mut fraction = match (self.trim, digits.fraction.is_empty()) {
            (Trim::All, true) => String::new(),
            (Trim::Zero, true) => ".0".into(),
            _ => format!(".{}", digits.fraction),
        };
        if self.scientific {
            fraction += &digits.exponent_text(self.exponent_digits);
        }
        let (left, right) = (self.pad_left, self.pad_right.map_or(0, |places| places + 1));
        Ok(format!("{:>left$}{fraction:<right$}", format!("{sign}{}", digits.whole)))
    }

    fn digits(&self, item: Scalar) -> Digits {
        let value = item.to_number().to_complex().re;
        let notation = if self.scientific || !self.fractional { Notation::Scientific } else { Notation::Positional };
        let places = |digits: usize| if self.fractional { digits } else { digits.saturating_sub(1) };
        let shortest = Digits::shortest(value, item.dtype(), notation);
        let wanted = match self.precision.map(places) {
            Some(most) if !self.unique || most < shortest.fraction.len() => Some(most),
            _ => Some(places(self.min_digits)).filter(|&least| self.min_digits > 0 && least >= shortest.fraction.len()),
        };
        let digits = wanted.map_or(shortest, |wanted| {
            let (rounded, exact) = (Digits::rounded(value, notation, wanted), Digits::rounded(value, notation, EXACT));
            // Zeros that come of a carry, or that follow the exact value, are not among its digits.
            let exact = exact.trimmed();
            let is_cut = (&exact.whole, exact.exponent) == (&rounded.whole, rounded.exponent)
                && exact.fraction.starts_with(&rounded.fraction);
            if is_cut { rounded } else { rounded.trimmed() }
        });
        if notation == Notation::Scientific && !self.scientific { digits.into_positional() } else { digits }
    }
}
