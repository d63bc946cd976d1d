//! Complex arithmetic, with each operation in the order that CPython rounds it.

use std::ops::{Add, Mul, Sub};

use super::{digits, float};
use crate::runtime::numeric::{float_add, float_mul};
use crate::runtime::{Complex, Outcome, Value, Vm, throw};
use crate::syntax::operators::BinaryKind;

/// Whole powers up to this size are computed by multiplying.
const MAX_MULTIPLIED_POWER: f64 = 100.0;

impl Complex {
    pub const fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }

    pub const fn real(re: f64) -> Self {
        Self { re, im: 0.0 }
    }

    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    pub fn is_infinite(self) -> bool {
        self.re.is_infinite() || self.im.is_infinite()
    }

    pub fn to_value(self, vm: &mut Vm) -> Value {
        vm.complex_value(self.re, self.im)
    }

    /// `None` if it overflows.
    pub fn magnitude(self) -> Option<f64> {
        Some(self.re.hypot(self.im)).filter(|length| length.is_finite() || !self.is_finite())
    }

    /// Smith's method, which divides through by the divisor's larger part to avoid overflow.
    pub fn checked_div(self, by: Self) -> Option<Self> {
        if by.is_zero() {
            return None;
        }
        if by.re.is_nan() || by.im.is_nan() {
            return Some(Self::new(f64::NAN, f64::NAN));
        }
        let is_flat = by.re.abs() >= by.im.abs();
        let [large, small, first, second] =
            if is_flat { [by.re, by.im, self.re, self.im] } else { [by.im, by.re, self.im, self.re] };
        let ratio = small / large;
        let [small, scaled_first, scaled_second] = [small, first, second].map(|part| float_mul(part, ratio));
        let (scale, im) =
            (float_add(large, small), if is_flat { second - scaled_first } else { scaled_first - second });
        Some(Self::new(float_add(first, scaled_second) / scale, im / scale))
    }

    fn whole_power(self, exponent: i32) -> Option<Self> {
        let (mut power, mut square, mut bits) = (Self::real(1.0), self, exponent.unsigned_abs());
        while bits != 0 {
            if bits & 1 == 1 {
                power = power * square;
            }
            (square, bits) = (square * square, bits >> 1);
        }
        if exponent > 0 { Some(power) } else { Self::real(1.0).checked_div(power) }
    }

    fn polar_power(self, exponent: Self) -> Option<Self> {
        if self.is_zero() {
            return (!(exponent.im != 0.0 || exponent.re < 0.0)).then_some(Self::real(0.0));
        }
        let (radius, angle) = (self.re.hypot(self.im), self.im.atan2(self.re));
        let (mut length, mut phase) = (radius.powf(exponent.re), angle * exponent.re);
        if exponent.im != 0.0 {
            length /= (angle * exponent.im).exp();
            phase += exponent.im * radius.ln();
        }
        (!phase.is_infinite()).then(|| Self::new(length * phase.cos(), length * phase.sin()))
    }

    /// Whether it prints without its real part and its brackets.
    pub fn is_imaginary(self) -> bool {
        self.re.to_bits() == 0
    }

    pub(super) fn write_repr(self, out: &mut String) {
        if !self.is_imaginary() {
            out.push('(');
            digits::write_bare_float(out, self.re);
            if !digits::shows_minus(self.im) {
                out.push('+');
            }
        }
        digits::write_bare_float(out, self.im);
        out.push_str(if self.is_imaginary() { "j" } else { "j)" });
    }
}

impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(float_add(self.re, other.re), float_add(self.im, other.im))
    }
}

impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl Mul for Complex {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "the real part is a difference")]
    fn mul(self, other: Self) -> Self {
        let im = float_add(float_mul(self.re, other.im), float_mul(self.im, other.re));
        Self::new(float_mul(self.re, other.re) - float_mul(self.im, other.im), im)
    }
}

/// `value` is a number of any rank.
#[inline]
pub fn from_number(vm: &mut Vm, value: Value) -> Outcome<Complex> {
    value.as_complex().map_or_else(|| float::from_real(vm, value).map(Complex::real), |z| Ok(*z))
}

pub(super) fn binary(vm: &mut Vm, kind: BinaryKind, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    use BinaryKind::{Add, Div, Mul, Pow, Sub};
    matches!(kind, Add | Sub | Mul | Div | Pow).then(|| {
        let (a, b) = (from_number(vm, lhs)?, from_number(vm, rhs)?);
        let result = match kind {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            Div => match a.checked_div(b) {
                Some(quotient) => quotient,
                None => throw!(vm, ZeroDivisionError, "complex division by zero"),
            },
            _ => return pow(vm, a, b),
        };
        Ok(result.to_value(vm))
    })
}

pub(super) fn pow(vm: &mut Vm, base: Complex, exponent: Complex) -> Outcome<Value> {
    let is_small_whole = exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() <= MAX_MULTIPLIED_POWER;
    match if is_small_whole { base.whole_power(exponent.re as i32) } else { base.polar_power(exponent) } {
        None => throw!(vm, ZeroDivisionError, "0.0 to a negative or complex power"),
        Some(power) if power.is_infinite() => throw!(vm, OverflowError, "complex exponentiation"),
        Some(power) => Ok(power.to_value(vm)),
    }
}
