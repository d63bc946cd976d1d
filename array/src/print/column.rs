//! Formats the items of one array alike, so that they line up.

use super::digits::{Digits, Notation, scientific_from};
use super::{FloatMode, PrintOptions, Sign};
use crate::{Context, DType, Kind, Number, Pace, Result, Scalar};

pub(super) enum Column<'a> {
    Bools {
        width: usize,
    },
    Integers {
        width: usize,
        sign: Sign,
    },
    Reals(Floats<'a>),
    Complexes(Floats<'a>, Floats<'a>),
    /// The caller's own text for each item that is yet to be shown.
    Given(std::slice::Iter<'a, String>),
}

impl<'a> Column<'a> {
    /// The format for the items that will be shown.
    pub fn new(cx: &mut dyn Context, items: &[Scalar], rank: usize, options: &'a PrintOptions) -> Result<Column<'a>> {
        let (dtype, numbers) = (items[0].dtype(), items.iter().map(|item| item.to_number()));
        let (re, im) = (numbers.clone().map(|it| it.to_complex().re), numbers.clone().map(|it| it.to_complex().im));
        Ok(match dtype.kind() {
            Kind::Bool => Column::Bools { width: if rank == 0 { 0 } else { 5 } },
            Kind::Signed | Kind::Unsigned => {
                let values =
                    numbers.filter_map(|number| if let Number::Int(value) = number { Some(value) } else { None });
                let (least, most) = values.fold((i128::MAX, i128::MIN), |(low, high), it| (low.min(it), high.max(it)));
                let sign = if least < 0 && options.sign == Sign::Space { Sign::Nothing } else { options.sign };
                Column::Integers { width: integer(least, sign).len().max(integer(most, sign).len()), sign }
            }
            Kind::Float => Column::Reals(Floats::new(cx, re, dtype, options.sign, options)?),
            Kind::Complex => Column::Complexes(
                Floats::new(cx, re, dtype.real(), options.sign, options)?,
                Floats::new(cx, im, dtype.real(), Sign::Plus, options)?,
            ),
        })
    }

    pub fn text(&mut self, item: Scalar) -> String {
        let number = item.to_number();
        match (self, number) {
            (Column::Given(words), _) => words.next().cloned().unwrap_or_default(),
            (&mut Column::Integers { width, sign }, Number::Int(value)) => format!("{:>width$}", integer(value, sign)),
            (&mut Column::Bools { width } | &mut Column::Integers { width, .. }, _) => format!("{item:>width$}"),
            (Column::Reals(reals), _) => reals.text(number.to_complex().re),
            (Column::Complexes(re, im), _) => {
                let mut text = re.text(number.to_complex().re) + &im.text(number.to_complex().im);
                text.insert(text.trim_end().len(), 'j');
                text
            }
        }
    }
}

fn integer(value: i128, sign: Sign) -> String {
    match sign {
        Sign::Plus => format!("{value:+}"),
        Sign::Space if value >= 0 => format!(" {value}"),
        _ => value.to_string(),
    }
}

/// Spaces that bring `text` up to `width` characters.
fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.chars().count()))
}

pub(super) struct Floats<'a> {
    options: &'a PrintOptions,
    dtype: DType,
    notation: Notation,
    plus: bool,
    /// Characters before the point, digits after it, and digits of the exponent.
    left: usize,
    places: usize,
    exponent_width: usize,
}

impl<'a> Floats<'a> {
    fn new(
        cx: &mut dyn Context,
        values: impl Iterator<Item = f64> + Clone,
        dtype: DType,
        sign: Sign,
        options: &'a PrintOptions,
    ) -> Result<Floats<'a>> {
        let finite = values.clone().filter(|value| value.is_finite());
        let notation = notation_for(finite.clone(), dtype, options.suppress);
        let mut floats =
            Floats { options, dtype, notation, plus: sign == Sign::Plus, left: 0, places: 0, exponent_width: 2 };
        let mut pace = Pace::default();
        for value in finite.clone() {
            let digits = floats.digits(value);
            floats.left = floats.left.max(floats.sign(value).len() + digits.whole.len());
            floats.places = floats.places.max(digits.fraction.len());
            floats.exponent_width = floats.exponent_width.max(if digits.exponent.abs() < 100 { 2 } else { 3 });
            pace.advance(cx, 16 + floats.places)?;
        }
        floats.left += usize::from(sign == Sign::Space && !finite.clone().any(f64::is_sign_negative));
        if values.clone().any(|value| !value.is_finite()) {
            let signed = sign != Sign::Nothing || values.clone().any(|value| value == f64::NEG_INFINITY);
            let widest = options.nan.chars().count().max(options.infinity.chars().count() + usize::from(signed));
            floats.left = floats.left.max(widest.saturating_sub(floats.right()));
        }
        Ok(floats)
    }

    /// Characters from the point on.
    fn right(&self) -> usize {
        1 + self.places + if self.notation == Notation::Scientific { 2 + self.exponent_width } else { 0 }
    }

    fn sign(&self, value: f64) -> &'static str {
        match (value.is_sign_negative() && !value.is_nan(), self.plus) {
            (true, _) => "-",
            (false, true) => "+",
            (false, false) => "",
        }
    }

    /// The digits that the value would have alone.
    fn digits(&self, value: f64) -> Digits {
        let PrintOptions { precision, float_mode, .. } = *self.options;
        if float_mode == FloatMode::Fixed {
            return Digits::rounded(value, self.notation, precision);
        }
        match Digits::shortest(value, self.dtype, self.notation) {
            digits if float_mode == FloatMode::Unique || digits.fraction.len() <= precision => digits,
            _ => Digits::rounded(value, self.notation, precision).trimmed(),
        }
    }

    fn text(&self, value: f64) -> String {
        if !value.is_finite() {
            let word = if value.is_nan() { &self.options.nan } else { &self.options.infinity };
            let text = format!("{}{word}", self.sign(value));
            return padding(&text, self.left + self.right()) + &text;
        }
        let (mut digits, scientific) = (self.digits(value), self.notation == Notation::Scientific);
        if digits.fraction.len() < self.places && (scientific || self.options.float_mode == FloatMode::MaxPrecEqual) {
            digits = Digits::rounded(value, self.notation, self.places);
        }
        let end =
            if scientific { digits.exponent_text(self.exponent_width) } else { padding(&digits.fraction, self.places) };
        let whole = format!("{}{}", self.sign(value), digits.whole);
        format!("{}{whole}.{}{end}", padding(&whole, self.left), digits.fraction)
    }
}

fn notation_for(finite: impl Iterator<Item = f64>, dtype: DType, suppress: bool) -> Notation {
    let magnitudes = finite.map(f64::abs).filter(|&magnitude| magnitude != 0.0);
    let (least, most) = magnitudes.fold((f64::INFINITY, 0f64), |(least, most), it| (least.min(it), most.max(it)));
    // NumPy compares in the array's own precision.
    let narrow = |value: f64| Scalar::new(value).cast_quietly(dtype).0.to_number().to_complex().re;
    let spread = least < narrow(1e-4) || narrow(most / least) > 1000.0;
    if most >= scientific_from(dtype, 1e8) || spread && !suppress { Notation::Scientific } else { Notation::Positional }
}
