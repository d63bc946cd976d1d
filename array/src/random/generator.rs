//! `Generator`, which `default_rng` makes.

use super::fill::{Target, result_shape};
use super::gamma::{self, Johnk};
use super::ziggurat::{double, single};
use super::{Bits, Distribution, Pcg64, Sampler, Stream};
use crate::error::bail;
use crate::{Array, Context, DType, Number, Operand, Order, Result};

/// The methods of a [`Generator`] that also take `dtype` and `out`.
#[derive(Clone, Copy, Debug)]
pub enum Standard<'a> {
    Random,
    Normal,
    Exponential,
    /// `standard_exponential(method="inv")`
    ExponentialByInversion,
    /// With its shape parameter.
    Gamma(Operand<'a>),
}

/// It has no state beyond its bits, so `Generator::new(&bits)` can be made afresh for each call.
#[derive(Clone, Debug)]
pub struct Generator<B = Pcg64> {
    pub bits: B,
}

impl<B: Bits> Generator<B> {
    pub fn new(bits: B) -> Self {
        Self { bits }
    }

    #[inline]
    pub fn standard_normal_f32(&self) -> f32 {
        single::normal(&self.bits)
    }

    #[inline]
    pub fn standard_exponential_f32(&self) -> f32 {
        single::exponential(&self.bits)
    }

    pub fn standard_gamma_f32(&self, shape: f32) -> f32 {
        gamma::single(&self.bits, shape, || self.standard_normal_f32(), || self.standard_exponential_f32())
    }

    /// Fills `out`, or else a new array, and returns it.
    pub fn standard(
        &self,
        cx: &mut dyn Context,
        method: Standard,
        size: Option<&[usize]>,
        dtype: DType,
        out: Option<&Array>,
    ) -> Result<Array> {
        let unused = Operand::Number(Number::Float(0.0));
        let (distribution, parameter) = match method {
            Standard::Random => (Distribution::Random, unused),
            Standard::Normal => (Distribution::StandardNormal, unused),
            Standard::Exponential | Standard::ExponentialByInversion => (Distribution::StandardExponential, unused),
            Standard::Gamma(shape) => (Distribution::StandardGamma, shape),
        };
        if !matches!(dtype, DType::Float32 | DType::Float64) {
            bail!(Type, "Unsupported dtype dtype('{dtype}') for {}", distribution.name());
        } else if size.zip(out).is_some_and(|(size, out)| size != out.shape()) {
            bail!(Value, "size must match out.shape when used together");
        }
        let (shapes, nothing) = distribution.read(cx, Stream::Modern, [parameter, unused])?;
        let shape = result_shape(out.map(Array::shape).or(size), [&shapes.shape, &[]])?;
        let array = out.cloned().map_or_else(|| Array::zeros(cx, dtype, &shape, Order::C), Ok)?;
        if !shapes.shape.is_empty() && !array.is_c_contiguous() {
            bail!(Value, "Supplied output array must be C-contiguous, writable, aligned, and in machine byte-order.");
        }
        let (values, invert) = ((&shapes, &nothing), |uniform: f64| -(-uniform).ln_1p());
        if dtype == DType::Float32 {
            let target = Target::new(&array)?;
            match method {
                Standard::Random => target.fill(cx, || self.bits.next_f32()),
                Standard::Normal => target.fill(cx, || self.standard_normal_f32()),
                Standard::Exponential => target.fill(cx, || self.standard_exponential_f32()),
                Standard::ExponentialByInversion => target.fill(cx, || invert(self.bits.next_f32().into()) as f32),
                Standard::Gamma(_) => {
                    target.fill_from(cx, values, |shape, _| shape as f32, |&shape| self.standard_gamma_f32(shape))
                }
            }?;
        } else if let Standard::ExponentialByInversion = method {
            Target::new(&array)?.fill(cx, || invert(self.random()))?;
        } else {
            distribution.fill_real(cx, self, values, Target::new(&array)?)?;
        }
        Ok(array)
    }
}

impl<B: Bits> Sampler for Generator<B> {
    const STREAM: Stream = Stream::Modern;

    #[inline]
    fn bits(&self) -> &impl Bits {
        &self.bits
    }

    #[inline]
    fn standard_normal(&self) -> f64 {
        double::normal(&self.bits)
    }

    #[inline]
    fn standard_exponential(&self) -> f64 {
        double::exponential(&self.bits)
    }

    fn beta_of_small_shapes(&self, a: f64, b: f64) -> f64 {
        /// Under this, no double between zero and one has a chance worth counting.
        const TINY: f64 = 3e-103;
        if a < TINY && b < TINY {
            return f64::from((a + b) * self.random() < a);
        }
        let point = Johnk::draw(&self.bits, a, b);
        if !point.powers.contains(&0.0) {
            return point.share();
        }
        let (first, second) = point.logarithms(a, b);
        let lead = first - second;
        if lead > 0.0 { (-(-lead).exp().ln_1p()).exp() } else { (lead - lead.exp().ln_1p()).exp() }
    }

    fn geometric_by_inversion(&self, chance: f64) -> i64 {
        (-self.standard_exponential() / (-chance).ln_1p()).ceil() as i64
    }
}
