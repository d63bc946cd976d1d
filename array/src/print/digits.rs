//! The decimal digits of a finite float of any width.

use crate::{DType, F16};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Positional,
    Scientific,
}

/// A magnitude: the digits before and after the point, and the exponent, which is 0 in positional notation.
pub(super) struct Digits {
    pub whole: String,
    pub fraction: String,
    pub exponent: i32,
}

impl Digits {
    fn parse(text: &str) -> Digits {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Digits { whole: whole.into(), fraction: fraction.into(), exponent: exponent.parse().unwrap_or(0) }
    }

    /// The exact value, rounded to `places` after the point.
    pub fn rounded(value: f64, notation: Notation, places: usize) -> Digits {
        Digits::parse(&match notation {
            Notation::Positional => format!("{:.places$}", value.abs()),
            Notation::Scientific => format!("{:.places$e}", value.abs()),
        })
    }

    /// The fewest digits that identify the value among those of `dtype`, and of those the nearest.
    pub fn shortest(value: f64, dtype: DType, notation: Notation) -> Digits {
        let value = value.abs();
        let identifies = |text: &str| match dtype {
            DType::Float16 => text.parse().is_ok_and(|read| F16::from_f64(read) == F16::from_f64(value)),
            DType::Float32 => text.parse() == Ok(value as f32),
            _ => text.parse() == Ok(value),
        };
        let text = match dtype {
            DType::Float16 => shortest_by_trial(value, identifies),
            DType::Float32 => format!("{:e}", value as f32),
            _ => format!("{value:e}"),
        };
        // Where two are equally near, Rust takes the upper and NumPy the even one.
        let nearest = format!("{value:.*e}", Digits::parse(&text).fraction.len());
        let digits = Digits::parse(if nearest != text && identifies(&nearest) { &nearest } else { &text });
        if notation == Notation::Scientific { digits } else { digits.into_positional() }
    }

    pub fn into_positional(self) -> Digits {
        let (all, shift) = (self.whole + &self.fraction, self.exponent.unsigned_abs() as usize);
        let mut whole = if self.exponent < 0 { "0".repeat(shift) + &all } else { format!("{all:0<0$}", shift + 1) };
        let fraction = whole.split_off(if self.exponent < 0 { 1 } else { shift + 1 });
        Digits { whole, fraction, exponent: 0 }
    }

    pub fn trimmed(mut self) -> Digits {
        self.fraction.truncate(self.fraction.trim_end_matches('0').len());
        self
    }

    /// `e+05`, with at least `width` digits.
    pub fn exponent_text(&self, width: usize) -> String {
        format!("e{:+01$}", self.exponent, width + 1)
    }
}

fn shortest_by_trial(value: f64, identifies: impl Fn(&str) -> bool) -> String {
    // Above a power of two the gap is wider, so the next decimal up may do where the nearest does not.
    let candidates = (0..4).flat_map(|places| {
        let nearest = format!("{value:.places$e}");
        let step = 10f64.powi(Digits::parse(&nearest).exponent - places as i32);
        [nearest, format!("{:.places$e}", value + step / 2.0)]
    });
    candidates.into_iter().find(|text| identifies(text)).unwrap_or_else(|| format!("{value:.4e}"))
}

/// The magnitude from which a dtype prints in scientific notation, given that of `float64`.
pub(super) fn scientific_from(dtype: DType, for_float64: f64) -> f64 {
    match dtype {
        DType::Float16 => 1e3,
        DType::Float32 => 1e6,
        _ => for_float64,
    }
}
