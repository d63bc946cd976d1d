//! Poisson variates.

use super::Bits;

/// Ten standard deviations short of the largest integer.
pub const LARGEST_MEAN: f64 = 9.223_372_006_484_771e18;

/// What can be worked out from the mean alone, so that a fill does it once.
pub enum Poisson {
    Zero,
    /// Counts how many uniform factors keep a product above `floor`.
    Product {
        floor: f64,
    },
    Rejection(Hat),
}

/// The envelope of Hörmann's transformed rejection with squeeze (PTRS, 1993), with the paper's `a` and `b`.
pub struct Hat {
    mean: f64,
    a: f64,
    b: f64,
    squeeze: f64,
}

impl Poisson {
    #[inline]
    pub fn new(mean: f64) -> Self {
        if mean >= 10.0 {
            let b = 0.931 + 2.53 * mean.sqrt();
            Self::Rejection(Hat { mean, a: -0.059 + 0.02483 * b, b, squeeze: 0.9277 - 3.6224 / (b - 2.0) })
        } else if mean == 0.0 {
            Self::Zero
        } else {
            Self::Product { floor: (-mean).exp() }
        }
    }

    #[inline]
    pub fn draw(&self, bits: &impl Bits) -> i64 {
        match self {
            Self::Zero => 0,
            Self::Product { floor } => {
                let (mut count, mut product) = (0, bits.next_f64());
                while product > *floor {
                    count += 1;
                    product *= bits.next_f64();
                }
                count
            }
            Self::Rejection(hat) => hat.draw(bits),
        }
    }
}

impl Hat {
    fn draw(&self, bits: &impl Bits) -> i64 {
        let &Self { mean, a, b, squeeze } = self;
        loop {
            let (across, up) = (bits.next_f64() - 0.5, bits.next_f64());
            let margin = 0.5 - across.abs();
            let count = ((2.0 * a / margin + b) * across + mean + 0.43).floor();
            if margin >= 0.07 && up <= squeeze {
                return count as i64;
            }
            if !(0.0..i64::MAX as f64).contains(&count) || margin < 0.013 && up > margin {
                continue;
            }
            let log_height = up.ln() + (1.1239 + 1.1328 / (b - 3.4)).ln() - (a / (margin * margin) + b).ln();
            if log_height <= -mean + count * mean.ln() - log_factorial(count) {
                return count as i64;
            }
        }
    }
}

/// By Stirling's series. For a large mean the test above is decided by rounding, so `lgamma` would give another stream.
fn log_factorial(count: f64) -> f64 {
    /// The Bernoulli numbers B(2k), over 2k(2k - 1).
    const SERIES: [f64; 10] = [
        1.0 / 12.0,
        -1.0 / 360.0,
        1.0 / 1260.0,
        -1.0 / 1680.0,
        1.0 / 1188.0,
        -691.0 / 360_360.0,
        1.0 / 156.0,
        -3617.0 / 122_400.0,
        43_867.0 / 244_188.0,
        -174_611.0 / 125_400.0,
    ];
    const LOG_TAU: f64 = 1.837_877_066_409_345_3;
    if count < 2.0 {
        return 0.0;
    }
    // The series is too rough under seven: start there, and divide out the surplus factors.
    let x = (count + 1.0).max(7.0);
    let inverse_square = (1.0 / x) * (1.0 / x);
    let series = SERIES.iter().rev().fold(0.0, |sum, term| sum * inverse_square + term);
    let logarithm = series / x + 0.5 * LOG_TAU + (x - 0.5) * x.ln() - x;
    (count as i64 + 1..7).rev().fold(logarithm, |logarithm, factor| logarithm - (factor as f64).ln())
}
