//! Cheaper forms, with no tables, for results that will be rounded to `float32`. They work in doubles and keep about
//! 36 bits, so that all but one result in thousands is rounded correctly.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, LN_2, LOG2_E, LOG10_2};

use super::Attempt;
use super::circular::LIMIT;
use super::exponential::signed_power;
use super::logarithm::{is_positive_normal, octave};
use super::pair::{ROUNDER, at_most, flipped, fma, polynomial};
use super::tables::{PI, SINGLE_EXP2, SINGLE_LOG2, SINGLE_SIN};

/// `2^x` as `scale * (1 + rest)`.
#[inline(always)]
fn growth(x: f64) -> (f64, f64) {
    // The low bits of the sum are the biased exponent.
    let biased = x + (ROUNDER + 1023.0);
    let r = x - (biased - (ROUNDER + 1023.0));
    (f64::from_bits(biased.to_bits() << 52), r * polynomial(r, &SINGLE_EXP2))
}

#[inline(always)]
pub fn exp2(x: f64) -> Attempt {
    let (scale, rest) = growth(x);
    (fma(scale, rest, scale), x.abs() < 1000.0)
}

#[inline(always)]
pub fn exp(x: f64) -> Attempt {
    exp2(x * LOG2_E)
}

#[inline(always)]
pub fn tanh(x: f64) -> Attempt {
    let (scale, rest) = growth(at_most(x.abs(), 20.0) * (2.0 * LOG2_E));
    ((fma(scale, rest, scale - 1.0) / fma(scale, rest, scale + 1.0)).copysign(x), !x.is_nan())
}

#[inline(always)]
pub fn log2(x: f64) -> Attempt {
    let (e, z) = octave(x, FRAC_1_SQRT_2.to_bits());
    let r = (z - 1.0) / (z + 1.0);
    (fma(r, polynomial(r * r, &SINGLE_LOG2), e), is_positive_normal(x))
}

#[inline(always)]
pub fn log(x: f64) -> Attempt {
    let (log, ordinary) = log2(x);
    (log * LN_2, ordinary)
}

#[inline(always)]
pub fn log10(x: f64) -> Attempt {
    let (log, ordinary) = log2(x);
    (log * LOG10_2, ordinary)
}

#[inline(always)]
pub fn pow(x: f64, y: f64) -> Attempt {
    let (magnitude, in_range) = exp2(y * log2(x.abs()).0);
    let (power, ordinary) = signed_power(magnitude, x, y);
    (power, ordinary & in_range)
}

/// `sin(x - half_turns * pi)`, for the nearest such angle to zero.
#[inline(always)]
fn sine_after(x: f64, half_turns: f64) -> f64 {
    let r = fma(half_turns, -PI.low, fma(half_turns, -PI.high, x));
    r * polynomial(r * r, &SINGLE_SIN)
}

#[inline(always)]
pub fn sin(x: f64) -> Attempt {
    let nearest = fma(x, FRAC_1_PI, ROUNDER);
    (flipped(sine_after(x, nearest - ROUNDER), nearest.to_bits() << 63), x.abs() < LIMIT)
}

#[inline(always)]
pub fn cos(x: f64) -> Attempt {
    let nearest = fma(x, FRAC_1_PI, 0.5) + ROUNDER;
    (flipped(sine_after(x, nearest - ROUNDER - 0.5), nearest.to_bits() << 63), x.abs() < LIMIT)
}
