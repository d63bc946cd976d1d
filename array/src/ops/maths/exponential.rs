//! Exponentials, powers and hyperbolic functions, from `e^x = 2^(k/16) * e^r` with `|r| <= ln(2) / 32`.

use super::Attempt;
use super::logarithm::{fine_log, is_positive_normal};
use super::pair::{Pair, ROUNDER, flipped, fma, polynomial};
use super::tables::{EXP, EXPM1, LN_2, LOG2_E, POWER_ERRORS, POWERS};

/// Within this, `e^x` and `e^-x` are normal numbers.
const LIMIT: f64 = 708.0;

/// `scale * (1 + r + rest)`, where `rest` is about `r * r / 2`.
struct Growth {
    scale: f64,
    r: f64,
    rest: f64,
}

impl Growth {
    /// `2^(k/16) * e^r`, with `k` in the low bits of `steps`.
    #[inline(always)]
    fn new<const N: usize>(steps: f64, r: Pair, terms: &[f64; N]) -> Growth {
        let (k, near) = (steps.to_bits(), r.rounded());
        let (power, error) = (POWERS[k as usize % 16], POWER_ERRORS[k as usize % 16]);
        let rest = fma(near * near, polynomial(near, terms), fma(error, near, error) + r.low);
        Growth { scale: f64::from_bits(power.to_bits().wrapping_add(k >> 4 << 52)), r: r.high, rest }
    }

    /// `e^x`, for a tidy pair.
    #[inline(always)]
    fn of<const N: usize>(x: Pair, terms: &[f64; N]) -> Growth {
        let steps = fma(x.high, 16.0 * LOG2_E.high, ROUNDER);
        let (k, step) = (steps - ROUNDER, LN_2.scaled(-1.0 / 16.0));
        Growth::new(steps, Pair { high: fma(k, step.high, x.high), low: fma(k, step.low, x.low) }, terms)
    }

    #[inline(always)]
    fn rounded(self) -> f64 {
        fma(self.scale, self.r + self.rest, self.scale)
    }

    /// The value, with `start` in place of its first term.
    #[inline(always)]
    fn starting_at(&self, start: Pair) -> Pair {
        let sum = Pair::product_plus(self.scale, self.r, start.high).nudged(start.low);
        Pair { high: sum.high, low: fma(self.scale, self.rest, sum.low) }
    }

    #[inline(always)]
    fn less_one(&self) -> Pair {
        self.starting_at(Pair::sum(self.scale, -1.0))
    }

    #[inline(always)]
    fn pair(&self) -> Pair {
        self.starting_at(Pair::exactly(self.scale))
    }
}

#[inline(always)]
pub fn exp(x: f64) -> Attempt {
    (Growth::of(Pair::exactly(x), &EXP).rounded(), x.abs() < LIMIT)
}

#[inline(always)]
pub fn exp2(x: f64) -> Attempt {
    let steps = fma(x, 16.0, ROUNDER);
    let fraction = fma(steps - ROUNDER, -1.0 / 16.0, x);
    let r = Pair::product(fraction, LN_2.high);
    (Growth::new(steps, Pair { low: fma(fraction, LN_2.low, r.low), ..r }, &EXP).rounded(), x.abs() < 1021.0)
}

#[inline(always)]
pub fn expm1(x: f64) -> Attempt {
    (Growth::of(Pair::exactly(x), &EXPM1).less_one().rounded().copysign(x), x.abs() < LIMIT)
}

#[inline(always)]
pub fn cosh(x: f64) -> Attempt {
    let rising = Growth::of(Pair::exactly(x.abs()), &EXP).pair().tidy();
    (0.5 * rising.plus_lesser(Pair::exactly(1.0).over(rising)).rounded(), x.abs() < LIMIT)
}

/// Gives `|x|^y` the sign of `x^y`. A negative base is ordinary only with a whole exponent.
#[inline(always)]
pub fn signed_power(magnitude: f64, x: f64, y: f64) -> Attempt {
    let nearest = y + ROUNDER;
    let whole = (nearest - ROUNDER == y) & (y.abs() < ROUNDER / 4.0);
    (flipped(magnitude, x.to_bits() & (nearest.to_bits() << 63)), is_positive_normal(x.abs()) & ((x > 0.0) | whole))
}

#[inline(always)]
pub fn pow(x: f64, y: f64) -> Attempt {
    let log = fine_log(x.abs());
    let product = Pair::product(y, log.high);
    let exponent = Pair { low: fma(y, log.low, product.low), ..product };
    let (power, ordinary) = signed_power(Growth::of(exponent, &EXP).rounded(), x, y);
    (power, ordinary & (exponent.high.abs() < LIMIT))
}

/// The commonest exponents round correctly, so `x ** 2` is `x * x` however it is reached.
#[inline(always)]
pub fn is_simple_power(x: f64, y: f64) -> bool {
    (y == 2.0) | (y == -1.0) | ((y == 0.5) & (x > 0.0))
}

#[inline(always)]
pub fn simple_power(x: f64, y: f64) -> f64 {
    match y {
        2.0 => x * x,
        -1.0 => 1.0 / x,
        _ => x.sqrt(),
    }
}
