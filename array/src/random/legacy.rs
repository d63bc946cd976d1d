//! `RandomState`, which is also behind the functions of `np.random`.

use std::cell::Cell;

use super::gamma::Johnk;
use super::{Bits, Mt19937, Sampler, SeedSequence, Stream};
use crate::Result;
use crate::error::{bail, error};

#[derive(Clone, Debug, Default)]
pub struct RandomState<B = Mt19937> {
    pub bits: B,
    /// The polar method makes two values at a time.
    pub spare_normal: Cell<Option<f64>>,
}

impl<B: Bits> RandomState<B> {
    pub fn new(bits: B) -> Self {
        Self { bits, spare_normal: None.into() }
    }

    /// Marsaglia's polar method (1964).
    fn normal_pair(&self) -> (f64, f64) {
        loop {
            let (x, y) = (2.0 * self.random() - 1.0, 2.0 * self.random() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 && square != 0.0 {
                let stretch = (-2.0 * square.ln() / square).sqrt();
                return (stretch * x, stretch * y);
            }
        }
    }
}

/// What `seed` accepts.
#[derive(Clone, Copy, Debug)]
pub enum LegacySeed<'a> {
    Entropy,
    /// An integer, or an *array* of one item.
    Integer(i64),
    /// A list of any length, or a longer array.
    Key(&'a [i64]),
}

impl LegacySeed<'_> {
    /// The caller also drops its spare normal.
    pub fn apply(self, twister: &Mt19937) -> Result<()> {
        let word = |&seed: &i64| u32::try_from(seed).map_err(|_| error!(Value, "Seed must be between 0 and 2**32 - 1"));
        match self {
            Self::Entropy => twister.seed_from_sequence(&SeedSequence::from_entropy()),
            Self::Integer(seed) => twister.seed_from_word(word(&seed)?),
            Self::Key([]) => bail!(Value, "Seed must be non-empty"),
            Self::Key(key) => twister.seed_from_key(&key.iter().map(word).collect::<Result<Vec<_>>>()?),
        }
        Ok(())
    }
}

/// The tuple of `get_state` and `set_state`.
#[derive(Clone, Debug, PartialEq)]
pub struct LegacyState {
    pub key: Vec<u32>,
    pub position: usize,
    pub spare_normal: Option<f64>,
}

impl RandomState {
    pub fn seed(&self, seed: LegacySeed) -> Result<()> {
        seed.apply(&self.bits)?;
        self.spare_normal.set(None);
        Ok(())
    }

    pub fn state(&self) -> LegacyState {
        let key = self.bits.words.iter().map(Cell::get).collect();
        LegacyState { key, position: self.bits.position.get(), spare_normal: self.spare_normal.get() }
    }

    pub fn set_state(&self, state: &LegacyState) -> Result<()> {
        self.bits.set_state(&state.key, state.position)?;
        self.spare_normal.set(state.spare_normal);
        Ok(())
    }
}

impl<B: Bits> Sampler for RandomState<B> {
    const STREAM: Stream = Stream::Legacy;

    #[inline]
    fn bits(&self) -> &impl Bits {
        &self.bits
    }

    #[inline]
    fn standard_normal(&self) -> f64 {
        self.spare_normal.take().unwrap_or_else(|| {
            let (spare, value) = self.normal_pair();
            self.spare_normal.set(Some(spare));
            value
        })
    }

    #[inline]
    fn standard_exponential(&self) -> f64 {
        -(1.0 - self.random()).ln()
    }

    fn beta_of_small_shapes(&self, a: f64, b: f64) -> f64 {
        let point = Johnk::draw(&self.bits, a, b);
        if point.powers != [0.0; 2] {
            return point.share();
        }
        let (first, second) = point.logarithms(a, b);
        let largest = first.max(second);
        let (first, second) = (first - largest, second - largest);
        (first - (first.exp() + second.exp()).ln()).exp()
    }

    fn geometric_by_inversion(&self, chance: f64) -> i64 {
        let tries = ((-self.random()).ln_1p() / (1.0 - chance).ln()).ceil();
        // NumPy overflows for a chance under 2**-54, and this is its result on x86-64.
        if tries.is_finite() { tries as i64 } else { i64::MIN }
    }
}
