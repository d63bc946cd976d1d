//! Arithmetic with more than 53 bits, and the other steps that the functions share.

use std::ops::Neg;

pub const SIGN: u64 = 1 << 63;

/// Adding this to a number under 2^51 rounds it to an integer, which shows in the low bits of the sum.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub fn fma(a: f64, b: f64, c: f64) -> f64 {
    a.mul_add(b, c)
}

/// The number with its sign flipped if `sign` has its top bit set.
#[inline(always)]
pub fn flipped(x: f64, sign: u64) -> f64 {
    f64::from_bits(x.to_bits() ^ (sign & SIGN))
}

/// The lesser number, or `limit` for a NaN: one instruction, which `f64::min` is not.
#[inline(always)]
pub fn at_most(x: f64, limit: f64) -> f64 {
    if x < limit { x } else { limit }
}

/// Horner's rule in `x * x`, on two terms at a time, which halves the chain of dependent steps.
#[inline(always)]
pub fn polynomial<const N: usize>(x: f64, terms: &[f64; N]) -> f64 {
    let (square, mut index) = (x * x, (N - 1) & !1);
    let mut sum = if N.is_multiple_of(2) { fma(terms[N - 1], x, terms[N - 2]) } else { terms[N - 1] };
    while index > 0 {
        index -= 2;
        sum = fma(sum, square, fma(terms[index + 1], x, terms[index]));
    }
    sum
}

/// The sum of two numbers, not yet rounded. It is *tidy* if `low` is within a few last places of `high`.
#[derive(Clone, Copy)]
pub struct Pair {
    pub high: f64,
    pub low: f64,
}

impl Pair {
    #[inline(always)]
    pub fn exactly(high: f64) -> Pair {
        // Adding a negative zero changes nothing, so the optimiser drops it.
        Pair { high, low: -0.0 }
    }

    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Pair {
        let high = a + b;
        let from_b = high - a;
        Pair { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// `a + b`, where `a` is a multiple of the last place of `b`, as it is if it is zero or the larger.
    #[inline(always)]
    pub fn ordered_sum(a: f64, b: f64) -> Pair {
        let high = a + b;
        Pair { high, low: (a - high) + b }
    }

    #[inline(always)]
    pub fn product(a: f64, b: f64) -> Pair {
        let high = a * b;
        Pair { high, low: fma(a, b, -high) }
    }

    /// `a * b + c`, where `c` is zero or within about a factor of two of the result.
    #[inline(always)]
    pub fn product_plus(a: f64, b: f64, c: f64) -> Pair {
        let high = fma(a, b, c);
        Pair { high, low: fma(a, b, c - high) }
    }

    /// Adds a correction, which is far smaller than the high part.
    #[inline(always)]
    pub fn nudged(self, by: f64) -> Pair {
        Pair { high: self.high, low: self.low + by }
    }

    /// Adds a pair whose high part suits [`Pair::ordered_sum`].
    #[inline(always)]
    pub fn plus_lesser(self, other: Pair) -> Pair {
        Pair::ordered_sum(self.high, other.high).nudged(self.low).nudged(other.low)
    }

    /// Multiplies by a power of two, of either sign, or by zero.
    #[inline(always)]
    pub fn scaled(self, by: f64) -> Pair {
        Pair { high: self.high * by, low: self.low * by }
    }

    #[inline(always)]
    pub fn tidy(self) -> Pair {
        Pair::ordered_sum(self.high, self.low)
    }

    /// Divides by a tidy pair.
    #[inline(always)]
    pub fn over(self, divisor: Pair) -> Pair {
        let reciprocal = 1.0 / divisor.high;
        let high = self.high * reciprocal;
        let rest = fma(-high, divisor.low, fma(-high, divisor.high, self.high) + self.low);
        Pair { high, low: rest * reciprocal }
    }

    /// The root of a tidy pair that is zero or far from underflow.
    #[inline(always)]
    pub fn sqrt(self) -> Pair {
        let high = self.high.sqrt();
        Pair { high, low: (fma(-high, high, self.high) + self.low) / fma(high, 2.0, f64::MIN_POSITIVE) }
    }

    #[inline(always)]
    pub fn rounded(self) -> f64 {
        self.high + self.low
    }

    /// The product with a tidy pair, rounded.
    #[inline(always)]
    pub fn times(self, factor: Pair) -> f64 {
        fma(self.high, factor.high, fma(self.low, factor.high, self.high * factor.low))
    }
}

impl Neg for Pair {
    type Output = Pair;

    #[inline(always)]
    fn neg(self) -> Pair {
        Pair { high: -self.high, low: -self.low }
    }
}
