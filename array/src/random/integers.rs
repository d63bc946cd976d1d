//! Integers in a range: `randint` by masked rejection, and `integers` by Lemire's method (2019).

use super::fill::{Target, Values, for_each_pair, result_shape, to_integer};
use super::{Bits, Sampler, Stream};
use crate::error::bail;
use crate::{Array, Context, DType, Number, Operand, Order, Result, Scalar};

/// The draws of one call. Narrow ones share a 32-bit word, whose rest is lost when the call ends.
pub struct Bounded<'a, B> {
    bits: &'a B,
    stream: Stream,
    buffer: u32,
    buffered: u32,
}

impl<'a, B: Bits> Bounded<'a, B> {
    #[inline(always)]
    pub fn new(bits: &'a B, stream: Stream) -> Self {
        Self { bits, stream, buffer: 0, buffered: 0 }
    }

    /// From zero up to and including `span`, for a dtype of `width` bits.
    #[inline(always)]
    pub fn draw(&mut self, width: u32, span: u64) -> u64 {
        match width {
            _ if span == 0 => 0,
            64 if span <= u32::MAX.into() => self.draw_from_words(32, span),
            _ => self.draw_from_words(width, span),
        }
    }

    #[inline(always)]
    fn draw_from_words(&mut self, width: u32, span: u64) -> u64 {
        let largest = u64::MAX >> (64 - width);
        if span == largest {
            return self.word(width);
        }
        loop {
            let word = self.word(width);
            if self.stream == Stream::Legacy {
                let masked = word & u64::MAX >> span.leading_zeros();
                if masked <= span {
                    return masked;
                }
            } else {
                let product = u128::from(word) * u128::from(span + 1);
                let fraction = product as u64 & largest;
                // The first test nearly always spares the division.
                if fraction > span || fraction >= (largest - span) % (span + 1) {
                    return (product >> width) as u64;
                }
            }
        }
    }

    #[inline(always)]
    fn word(&mut self, width: u32) -> u64 {
        match width {
            64 => self.bits.next_u64(),
            32 => self.bits.next_u32().into(),
            _ => {
                if self.buffered == 0 {
                    (self.buffer, self.buffered) = (self.bits.next_u32(), 32);
                }
                let word = self.buffer & ((1 << width) - 1);
                self.buffer >>= width;
                self.buffered -= width;
                word.into()
            }
        }
    }
}

/// A call of `randint` or `integers`. With one bound, the caller passes zero as `low`.
#[derive(Clone, Copy, Debug)]
pub struct Integers {
    pub dtype: DType,
    /// Whether `high` can be drawn.
    pub endpoint: bool,
}

impl Default for Integers {
    fn default() -> Self {
        Self { dtype: DType::Int64, endpoint: false }
    }
}

impl Integers {
    /// One checked draw, with nothing allocated.
    pub fn draw<S: Sampler>(self, sampler: &S, low: Number, high: Number) -> Result<Scalar> {
        let (low, high) = (to_integer(low)?, to_integer(high)?);
        let width = self.width(S::STREAM)?;
        self.check(low, high)?;
        let value =
            (low as u64).wrapping_add(Bounded::new(sampler.bits(), S::STREAM).draw(width, self.span(low, high)));
        Ok(Scalar::new(value).cast_quietly(self.dtype).0)
    }

    pub fn sample<S: Sampler>(
        self,
        cx: &mut dyn Context,
        sampler: &S,
        low: Operand,
        high: Operand,
        size: Option<&[usize]>,
    ) -> Result<Array> {
        let width = self.width(S::STREAM)?;
        if let Some(size) = size.filter(|size| size.contains(&0)) {
            return Array::zeros(cx, self.dtype, size, Order::C);
        }
        let (lows, highs) = (Values::read(cx, low, to_integer)?, Values::read(cx, high, to_integer)?);
        let shapes = [&lows.shape[..], &highs.shape];
        for_each_pair(cx, &crate::broadcast_shapes(&shapes)?, shapes, &mut |_, low, high| {
            self.check(lows.items[low], highs.items[high])
        })?;
        let array = Array::zeros(cx, self.dtype, &result_shape(size, shapes)?, Order::C)?;
        let mut bounded = Bounded::new(sampler.bits(), S::STREAM);
        macro_rules! fill {
            ($dtype:ident, $width:literal, $narrow:expr) => {
                Target::new(&array.view_as(DType::$dtype)?)?.fill_from(
                    cx,
                    (&lows, &highs),
                    |low, high| (low as u64, self.span(low, high)),
                    |&(low, span)| $narrow(low.wrapping_add(bounded.draw($width, span))),
                )
            };
        }
        match width {
            1 => fill!(UInt8, 1, |value| value as u8),
            8 => fill!(UInt8, 8, |value| value as u8),
            16 => fill!(UInt16, 16, |value| value as u16),
            32 => fill!(UInt32, 32, |value| value as u32),
            _ => fill!(UInt64, 64, std::convert::identity),
        }?;
        Ok(array)
    }

    fn width(self, stream: Stream) -> Result<u32> {
        match self.dtype {
            DType::Bool => Ok(1),
            dtype if dtype.is_integer() => Ok(8 * dtype.size() as u32),
            dtype => bail!(Type, "Unsupported dtype dtype('{dtype}') for {}", stream.pick("randint", "integers")),
        }
    }

    /// Whether anything can be drawn between these bounds, and all of it fits the dtype.
    #[inline]
    pub fn check(self, low: i128, high: i128) -> Result<()> {
        let (range, last) = (self.dtype.range().unwrap_or(0..=1), self.last(high));
        if low < *range.start() {
            bail!(Value, "low is out of bounds for {}", self.dtype);
        } else if last > *range.end() {
            bail!(Value, "high is out of bounds for {}", self.dtype);
        } else if low > last {
            let or_equal = if self.endpoint { "" } else { "=" };
            match low {
                0 => bail!(Value, "high <{or_equal} 0"),
                _ => bail!(Value, "low >{or_equal} high"),
            }
        }
        Ok(())
    }

    #[inline]
    fn last(self, high: i128) -> i128 {
        high.saturating_sub((!self.endpoint).into())
    }

    #[inline]
    fn span(self, low: i128, high: i128) -> u64 {
        (self.last(high) - low) as u64
    }
}
