//! Sines, cosines and tangents, from `x = k * pi/16 + r` and the formula for the sine of a sum.

use std::f64::consts::FRAC_1_PI;

use super::Attempt;
use super::pair::{Pair, ROUNDER, flipped, fma, polynomial};
use super::tables::{COS, SECTOR, SIN, SINE_LOWS, SINES};

/// Within this, the three parts of [`SECTOR`] give `r` in full even next to a zero of the result.
pub const LIMIT: f64 = (1 << 20) as f64;

/// The sectors in a right angle.
const QUARTER: usize = 8;

struct Angle {
    sector: usize,
    r: Pair,
    /// `sin(r) - r.high`
    sine_rest: f64,
    /// `cos(r) - 1`
    cosine_rest: f64,
}

impl Angle {
    #[inline(always)]
    fn new(x: f64) -> Angle {
        let sectors = fma(x, 16.0 * FRAC_1_PI, ROUNDER);
        let k = sectors - ROUNDER;
        let r = Pair::product_plus(k, -SECTOR[1], fma(k, -SECTOR[0], x));
        let r = Pair { low: fma(k, -SECTOR[2], r.low), ..r };
        let square = r.high * r.high;
        Angle {
            sector: sectors.to_bits() as usize % 32,
            r,
            sine_rest: fma(square * r.high, polynomial(square, &SIN), r.low),
            cosine_rest: fma(square, polynomial(square, &COS), -r.high * r.low),
        }
    }

    /// The sine of the angle so many sectors further on.
    #[inline(always)]
    fn sine(&self, further: usize) -> Pair {
        let (here, ahead) = ((self.sector + further) % 32, (self.sector + further + QUARTER) % 32);
        let (sine, cosine) = (SINES[here], SINES[ahead]);
        let line = Pair::product_plus(cosine, self.r.high, sine);
        let low = line.low + fma(SINE_LOWS[ahead], self.r.high, SINE_LOWS[here]);
        Pair { low: fma(sine, self.cosine_rest, fma(cosine, self.sine_rest, low)), ..line }
    }
}

#[inline(always)]
pub fn sin(x: f64) -> Attempt {
    (flipped(Angle::new(x.abs()).sine(0).rounded(), x.to_bits()), x.abs() < LIMIT)
}

#[inline(always)]
pub fn cos(x: f64) -> Attempt {
    (Angle::new(x.abs()).sine(QUARTER).rounded(), x.abs() < LIMIT)
}

#[inline(always)]
pub fn tan(x: f64) -> Attempt {
    let angle = Angle::new(x.abs());
    (flipped(angle.sine(0).over(angle.sine(QUARTER).tidy()).rounded(), x.to_bits()), x.abs() < LIMIT)
}
