//! Logarithms, from `x = 2^e * c * (1 + r)` with `c` in a table and `r` exact.

use super::Attempt;
use super::pair::{Pair, fma, polynomial};
use super::tables::{FINE_LOG, LOG, LOG_LOWS, LOG2_E, LOGS, RECIPROCALS, SHORT_LN_2};

#[inline(always)]
pub fn is_positive_normal(x: f64) -> bool {
    x.to_bits().wrapping_sub(f64::MIN_POSITIVE.to_bits()) < f64::INFINITY.to_bits() - f64::MIN_POSITIVE.to_bits()
}

/// Splits `x` into `2^e * z`, where the bits of `z` are less than an octave above `start`. Gives `e` and `z`.
#[inline(always)]
pub fn octave(x: f64, start: u64) -> (f64, f64) {
    let above = x.to_bits().wrapping_sub(start);
    // Vectors convert 32-bit integers, but not all can convert 64-bit ones.
    (f64::from((above >> 32) as i32 >> 20), f64::from_bits(x.to_bits().wrapping_sub(above >> 52 << 52)))
}

/// `ln(x) = base + ln(1 + r)`
struct Reduced {
    base: Pair,
    r: f64,
    /// What `x` was multiplied by to give `1 + r`, if `x` is well short of overflow.
    factor: f64,
}

impl Reduced {
    #[inline(always)]
    fn new(x: f64) -> Reduced {
        // Half an interval early, so that one is in the middle of its own and nothing cancels near it.
        const START: u64 = 0.75f64.to_bits() - (1 << 46);
        let (e, z) = octave(x, START);
        let index = (x.to_bits().wrapping_sub(START) >> 47) as usize % 32;
        let reciprocal = RECIPROCALS[index];
        Reduced {
            base: Pair { high: fma(e, SHORT_LN_2.high, LOGS[index]), low: fma(e, SHORT_LN_2.low, LOG_LOWS[index]) },
            r: fma(z, reciprocal, -1.0),
            factor: f64::from_bits(reciprocal.to_bits().wrapping_add(z.to_bits()).wrapping_sub(x.to_bits())),
        }
    }

    #[inline(always)]
    fn log(self) -> Pair {
        let sum = self.base.plus_lesser(Pair::exactly(self.r));
        Pair { low: fma(self.r * self.r, polynomial(self.r, &LOG), sum.low), ..sum }
    }
}

/// A tidy logarithm of about 65 bits, since a power magnifies its error up to 708 times.
#[inline(always)]
pub fn fine_log(x: f64) -> Pair {
    let Reduced { base, r, .. } = Reduced::new(x);
    let linear = base.plus_lesser(Pair::exactly(r));
    let sum = Pair::product_plus(-0.5 * r, r, linear.high).nudged(linear.low);
    Pair::ordered_sum(sum.high, fma(r * r * r, polynomial(r, &FINE_LOG), sum.low))
}

#[inline(always)]
pub fn log(x: f64) -> Attempt {
    (Reduced::new(x).log().rounded(), is_positive_normal(x))
}

#[inline(always)]
pub fn log2(x: f64) -> Attempt {
    (Reduced::new(x).log().times(LOG2_E), is_positive_normal(x))
}

#[inline(always)]
pub fn log1p(x: f64) -> Attempt {
    let sum = Pair::sum(1.0, x);
    let reduced = Reduced::new(sum.high);
    let r = Pair::ordered_sum(reduced.r, sum.low * reduced.factor);
    let log = Reduced { base: reduced.base.nudged(fma(-r.high, r.low, r.low)), r: r.high, ..reduced }.log();
    (log.rounded().copysign(x), (x > -1.0) & (x < 1e300))
}
