//! The decimal digits of integers and floats. Every dialect prints floats through [`Digits`].

use std::cell::Cell;
use std::fmt::Write;
use std::iter::repeat_n;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use smallvec::SmallVec;

use super::{big, float};
use crate::runtime::{Extension, Outcome, Vm, throw};

/// No float has more digits than this, so any further ones are zeros.
const MAX_FLOAT_DIGITS: usize = 1100;

/// The magnitude of a finite float, as `0.DIGITS * 10^point`.
pub struct Digits {
    /// No zero is first or last, so zero itself has none.
    digits: SmallVec<[u8; 32]>,
    point: i32,
}

impl Digits {
    /// The fewest digits that read back as the same float.
    pub fn shortest(float: f64) -> Self {
        Self::read(zmij::Buffer::new().format_finite(float.abs()))
    }

    /// Rounded to `count` significant digits, at least one, with halves going to even.
    pub fn significant(float: f64, count: usize) -> Self {
        Self::read(&format!("{:.*e}", count.min(MAX_FLOAT_DIGITS) - 1, float.abs()))
    }

    /// Rounded to `places` digits after the point, with halves going to even.
    pub fn fixed(float: f64, places: usize) -> Self {
        let Some(units) = to_units(float, places) else {
            return Self::read(&format!("{:.*}", places.min(MAX_FLOAT_DIGITS), float.abs()));
        };
        Self::from_ascii(itoa::Buffer::new().format(units).bytes(), -(places as i32))
    }

    fn read(literal: &str) -> Self {
        let (mantissa, exponent) = literal.split_once('e').unwrap_or((literal, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent: i32 = exponent.parse().expect("a float's exponent is a small integer");
        Self::from_ascii(whole.bytes().chain(fraction.bytes()), exponent - fraction.len() as i32)
    }

    /// An integer times a power of ten.
    fn from_ascii(digits: impl Iterator<Item = u8>, exponent: i32) -> Self {
        let mut digits: SmallVec<_> = digits.skip_while(|&digit| digit == b'0').collect();
        let point = if digits.is_empty() { 1 } else { digits.len() as i32 + exponent };
        digits.truncate(digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1));
        Self { digits, point }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// The power of ten of the first digit.
    pub fn exponent(&self) -> i32 {
        self.point - 1
    }

    /// Appends `123.45`, with at least `places` digits after the point, and no point if there are none.
    pub fn write_plain(&self, out: &mut String, places: usize) {
        self.write_with_point(out, self.point, places);
    }

    /// Appends the `1.2345` of `1.2345e2`, as [`Self::write_plain`] would.
    pub fn write_mantissa(&self, out: &mut String, places: usize) {
        self.write_with_point(out, 1, places);
    }

    /// Appends the `e+02` of `1.2345e+02`, as C does.
    pub fn write_exponent(&self, out: &mut String) {
        write!(out, "e{:+03}", self.exponent()).expect("a string takes any text");
    }

    fn write_with_point(&self, out: &mut String, point: i32, places: usize) {
        let (whole_width, leading_zeros) = (point.max(0) as usize, (-point).max(0) as usize);
        let (whole, fraction) = self.digits.split_at(whole_width.min(self.digits.len()));
        out.extend(whole.iter().map(|&digit| char::from(digit)));
        out.extend(repeat_n('0', whole_width.max(1) - whole.len()));
        if places > 0 || !fraction.is_empty() {
            out.push('.');
            out.extend(repeat_n('0', leading_zeros));
            out.extend(fraction.iter().map(|&digit| char::from(digit)));
            out.extend(repeat_n('0', places.saturating_sub(leading_zeros + fraction.len())));
        }
    }
}

/// The magnitude in units of `10^-places`, rounded half to even, in the everyday case that 128 bits are enough.
#[inline]
pub fn to_units(float: f64, places: usize) -> Option<u64> {
    let (mantissa, exponent) = float::decompose(float);
    let scaled = u128::from(mantissa) * u128::from(10u64.checked_pow(places.try_into().ok()?)?);
    float::shift_to_nearest(scaled, (-exponent).try_into().ok()?).try_into().ok()
}

/// Negative zero has a sign, and no NaN has.
pub fn shows_minus(float: f64) -> bool {
    float.is_sign_negative() && !float.is_nan()
}

/// Appends Python's `repr`: `1.0`, `0.0001`, `1e-05`, `1e+16`, `inf`, `nan`.
pub fn write_float(out: &mut String, float: f64) {
    write_shortest(out, float, 1);
}

/// As [`write_float`], but a whole number has no `.0`.
pub fn write_bare_float(out: &mut String, float: f64) {
    write_shortest(out, float, 0);
}

fn write_shortest(out: &mut String, float: f64, places: usize) {
    if shows_minus(float) {
        out.push('-');
    }
    if !float.is_finite() {
        return out.push_str(if float.is_nan() { "nan" } else { "inf" });
    }
    let digits = Digits::shortest(float);
    if (-4..16).contains(&digits.exponent()) {
        digits.write_plain(out, places);
    } else {
        digits.write_mantissa(out, 0);
        digits.write_exponent(out);
    }
}

#[inline]
pub fn write_int(out: &mut String, int: i64) {
    out.push_str(itoa::Buffer::new().format(int));
}

/// The most digits that an integer may have as decimal text, or zero for any number: `sys.set_int_max_str_digits`.
pub struct DigitLimit(pub Cell<usize>);

impl DigitLimit {
    /// No limit may be set below this.
    pub const MINIMUM: usize = 640;

    /// The limit, if `count` digits are more than it allows.
    pub fn exceeded_by(vm: &mut Vm, count: usize) -> Option<usize> {
        (count > Self::MINIMUM).then(|| vm.extension::<Self>().0.get()).filter(|limit| (1..count).contains(limit))
    }
}

impl Default for DigitLimit {
    fn default() -> Self {
        Self(Cell::new(4300))
    }
}

impl Extension for DigitLimit {}

/// Appends an integer in decimal, within the [`DigitLimit`].
pub fn write_big(vm: &mut Vm, out: &mut String, int: &IBig) -> Outcome<()> {
    let check = |vm: &mut Vm, count| match DigitLimit::exceeded_by(vm, count) {
        None => Ok(()),
        Some(limit) => throw!(
            vm,
            ValueError,
            "Exceeds the limit ({limit} digits) for integer string conversion; \
             use sys.set_int_max_str_digits() to increase the limit"
        ),
    };
    // A bit is worth a little over 0.3 digits.
    check(vm, big::bit_length(int) / 10 * 3)?;
    vm.grow_text(out, big::bit_length(int) / 3 + 2)?;
    big::reserve_bits(vm, big::bit_length(int))?;
    if big::is_negative(int) {
        out.push('-');
    }
    let start = out.len();
    big::write_decimal(vm, out, &int.abs(), 0)?;
    check(vm, out.len() - start)
}
