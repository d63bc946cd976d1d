//! Single draws, and what the two families of streams have in common.

use super::binomial::Binomial;
use super::integers::Bounded;
use super::poisson::Poisson;
use super::{Bits, gamma};

/// NumPy froze the algorithms and messages of `RandomState`, and went on improving those of `Generator`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Legacy,
    Modern,
}

impl Stream {
    pub(super) fn pick<T>(self, legacy: T, modern: T) -> T {
        match self {
            Self::Legacy => legacy,
            Self::Modern => modern,
        }
    }

    fn exp_less_one(self, power: f64) -> f64 {
        match self {
            Self::Legacy => power.exp() - 1.0,
            Self::Modern => power.exp_m1(),
        }
    }
}

/// A `RandomState` or a `Generator`.
///
/// These draws allocate nothing and check nothing. [`Distribution::check`](super::Distribution::check) must have passed
/// their parameters, which lets compiled code check once before a loop.
pub trait Sampler {
    const STREAM: Stream;

    fn bits(&self) -> &impl Bits;

    fn standard_normal(&self) -> f64;

    fn standard_exponential(&self) -> f64;

    /// `beta` for shapes of at most one.
    fn beta_of_small_shapes(&self, a: f64, b: f64) -> f64;

    /// `geometric` for a chance under a third.
    fn geometric_by_inversion(&self, chance: f64) -> i64;

    #[inline]
    fn random(&self) -> f64 {
        self.bits().next_f64()
    }

    #[inline]
    fn uniform(&self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random()
    }

    #[inline]
    fn normal(&self, mean: f64, deviation: f64) -> f64 {
        mean + deviation * self.standard_normal()
    }

    #[inline]
    fn lognormal(&self, mean: f64, deviation: f64) -> f64 {
        self.normal(mean, deviation).exp()
    }

    #[inline]
    fn exponential(&self, scale: f64) -> f64 {
        scale * self.standard_exponential()
    }

    fn standard_gamma(&self, shape: f64) -> f64 {
        gamma::double(self.bits(), shape, || self.standard_normal(), || self.standard_exponential())
    }

    #[inline]
    fn gamma(&self, shape: f64, scale: f64) -> f64 {
        scale * self.standard_gamma(shape)
    }

    fn beta(&self, a: f64, b: f64) -> f64 {
        if a <= 1.0 && b <= 1.0 {
            return self.beta_of_small_shapes(a, b);
        }
        let part = self.standard_gamma(a);
        part / (part + self.standard_gamma(b))
    }

    #[inline]
    fn chisquare(&self, freedom: f64) -> f64 {
        self.gamma(freedom / 2.0, 2.0)
    }

    fn standard_t(&self, freedom: f64) -> f64 {
        (freedom / 2.0).sqrt() * self.standard_normal() / self.standard_gamma(freedom / 2.0).sqrt()
    }

    fn laplace(&self, centre: f64, scale: f64) -> f64 {
        loop {
            let uniform = self.random();
            if uniform >= 0.5 {
                return centre - scale * (2.0 - uniform - uniform).ln();
            } else if uniform > 0.0 {
                return centre + scale * (2.0 * uniform).ln();
            }
        }
    }

    fn gumbel(&self, centre: f64, scale: f64) -> f64 {
        loop {
            let uniform = 1.0 - self.random();
            if uniform < 1.0 {
                return centre - scale * (-uniform.ln()).ln();
            }
        }
    }

    fn logistic(&self, centre: f64, scale: f64) -> f64 {
        loop {
            let uniform = self.random();
            if uniform > 0.0 {
                return centre + scale * (uniform / (1.0 - uniform)).ln();
            }
        }
    }

    fn rayleigh(&self, scale: f64) -> f64 {
        let exponential = match Self::STREAM {
            Stream::Legacy => -(-self.random()).ln_1p(),
            Stream::Modern => self.standard_exponential(),
        };
        scale * (2.0 * exponential).sqrt()
    }

    fn weibull(&self, shape: f64) -> f64 {
        if shape == 0.0 { 0.0 } else { self.standard_exponential().powf(1.0 / shape) }
    }

    fn pareto(&self, shape: f64) -> f64 {
        Self::STREAM.exp_less_one(self.standard_exponential() / shape)
    }

    fn power(&self, shape: f64) -> f64 {
        (0.0 - Self::STREAM.exp_less_one(-self.standard_exponential())).powf(1.0 / shape)
    }

    fn f(&self, above: f64, below: f64) -> f64 {
        self.chisquare(above) * below / (self.chisquare(below) * above)
    }

    fn standard_cauchy(&self) -> f64 {
        self.standard_normal() / self.standard_normal()
    }

    #[inline]
    fn poisson(&self, mean: f64) -> i64 {
        Poisson::new(mean).draw(self.bits())
    }

    fn binomial(&self, trials: i64, chance: f64) -> i64 {
        Binomial::new(Self::STREAM, trials, chance).draw(self.bits())
    }

    fn geometric(&self, chance: f64) -> i64 {
        if chance < 1.0 / 3.0 {
            return self.geometric_by_inversion(chance);
        }
        let uniform = self.random();
        let (mut tries, mut mass, mut total) = (1, chance, chance);
        // Rounding can leave the total short of the uniform for ever.
        while uniform > total && mass >= f64::MIN_POSITIVE {
            mass *= 1.0 - chance;
            total += mass;
            tries += 1;
        }
        tries
    }

    /// A 64-bit integer from `low` up to and including `last`, which is not below it.
    #[inline]
    fn integer(&self, low: i64, last: i64) -> i64 {
        low.wrapping_add_unsigned(Bounded::new(self.bits(), Self::STREAM).draw(64, last.abs_diff(low)))
    }

    /// One step of `shuffle`: the item to swap with the one at `place`. The steps run from the last place down to 1.
    #[inline]
    fn shuffle_partner(&self, place: usize) -> usize {
        // `Generator` kept the masks here.
        Bounded::new(self.bits(), Stream::Legacy).draw(64, place as u64) as usize
    }
}
