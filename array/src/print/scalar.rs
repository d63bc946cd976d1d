//! Printing a scalar, which no print option affects.

use std::fmt;

use super::digits::{Digits, Notation, scientific_from};
use crate::{DType, Number, Scalar};

/// A float as Python would print it, with `whole` after a whole number.
fn float_text(value: f64, dtype: DType, whole: &str) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if !value.is_finite() {
        return if value.is_nan() { "nan".into() } else { format!("{sign}inf") };
    }
    let positional = value == 0.0 || (1e-4..scientific_from(dtype, 1e16)).contains(&value.abs());
    let digits = Digits::shortest(value, dtype, if positional { Notation::Positional } else { Notation::Scientific });
    let (point, end) = match (digits.fraction.is_empty(), positional) {
        (empty, false) => (if empty { "" } else { "." }, digits.exponent_text(2)),
        (empty, true) => (if empty { whole } else { "." }, String::new()),
    };
    format!("{sign}{}{point}{}{end}", digits.whole, digits.fraction)
}

/// `str`
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |value| float_text(value, self.dtype().real(), "");
        f.pad(&match self.to_number() {
            Number::Bool(value) => if value { "True" } else { "False" }.into(),
            Number::Int(value) => value.to_string(),
            Number::Float(value) | Number::HugeInt(value) => float_text(value, self.dtype(), ".0"),
            Number::Complex(z) if z.re.to_bits() == 0 => format!("{}j", part(z.im)),
            Number::Complex(z) => {
                let im = part(z.im);
                format!("({}{}{im}j)", part(z.re), if im.starts_with('-') { "" } else { "+" })
            }
        })
    }
}

impl Scalar {
    /// `np.float64(0.1)` and the like.
    pub fn repr(self) -> String {
        match self.dtype() {
            DType::Bool => format!("np.{self}_"),
            dtype => format!("np.{dtype}({})", self.to_string().trim_matches(['(', ')'])),
        }
    }
}
