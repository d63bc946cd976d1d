//! Normal and exponential variates by the ziggurat method (Marsaglia and Tsang, 2000).
//!
//! The area under the density is covered by 256 layers of equal area. One random word picks a layer and a point along
//! it. About 99 times in 100 that point lies under the next layer up, and so under the curve. Layer 0 includes the
//! tail.

mod tables;

use self::tables::{EXPONENTIAL_32, EXPONENTIAL_64, NORMAL_32, NORMAL_64};
use super::Bits;

const NORMAL_TAIL: f64 = 3.654_152_885_361_009;
const NORMAL_TAIL_RECIPROCAL: f64 = 0.273_661_237_329_758_3;
const EXPONENTIAL_TAIL: f64 = 7.697_117_470_131_05;

pub struct Layers<Word, Float> {
    /// Positions below this are certain to be under the curve.
    inner_limits: [Word; 256],
    /// The distance from one position to the next.
    steps: [Float; 256],
    /// The density at the layer's outer edge.
    heights: [Float; 256],
}

macro_rules! ziggurats {
    ($module:ident: $float:ty, $word:ty, $next_float:ident, $next_word:ident, $normal:ident, $exponential:ident,
        skipping $skipped:literal) => {
        pub mod $module {
            use super::*;

            #[inline]
            pub fn normal(bits: &impl Bits) -> $float {
                let word = bits.$next_word();
                let (layer, position, value) = normal_point(word);
                if position < $normal.inner_limits[layer] { value } else { normal_at_edge(bits, word) }
            }

            #[inline(always)]
            fn normal_point(word: $word) -> (usize, $word, $float) {
                let layer = usize::from(word as u8);
                let position = word >> 9 & (1 << (<$float>::MANTISSA_DIGITS - 1)) - 1;
                let magnitude = position as i64 as $float * $normal.steps[layer];
                // A branch on the sign would be mispredicted half of the time.
                let sign = word >> 8 << (<$word>::BITS - 1);
                (layer, position, <$float>::from_bits(magnitude.to_bits() ^ sign))
            }

            #[cold]
            fn normal_at_edge(bits: &impl Bits, word: $word) -> $float {
                let (layer, position, value) = normal_point(word);
                if layer > 0 {
                    let wide = f64::from(value);
                    let is_under = f64::from(height(bits, &$normal, layer)) < (-0.5 * wide * wide).exp();
                    return if is_under { value } else { normal(bits) };
                }
                loop {
                    let excess = NORMAL_TAIL_RECIPROCAL as $float * exponential_by_inversion(bits);
                    if 2.0 * exponential_by_inversion(bits) > excess * excess {
                        let magnitude = NORMAL_TAIL as $float + excess;
                        return if position >> 8 & 1 == 1 { -magnitude } else { magnitude };
                    }
                }
            }

            #[inline]
            pub fn exponential(bits: &impl Bits) -> $float {
                let word = bits.$next_word() >> $skipped;
                let (layer, position) = (usize::from(word as u8), word >> 8);
                let value = position as i64 as $float * $exponential.steps[layer];
                if position < $exponential.inner_limits[layer] {
                    return value;
                }
                exponential_at_edge(bits, layer, value)
            }

            #[cold]
            fn exponential_at_edge(bits: &impl Bits, layer: usize, value: $float) -> $float {
                match layer {
                    0 => EXPONENTIAL_TAIL as $float + exponential_by_inversion(bits),
                    _ if height(bits, &$exponential, layer) < (-value).exp() => value,
                    _ => exponential(bits),
                }
            }

            fn exponential_by_inversion(bits: &impl Bits) -> $float {
                -(-bits.$next_float()).ln_1p()
            }

            /// A random height within a layer.
            fn height(bits: &impl Bits, layers: &Layers<$word, $float>, layer: usize) -> $float {
                (layers.heights[layer - 1] - layers.heights[layer]) * bits.$next_float() + layers.heights[layer]
            }
        }
    };
}

ziggurats!(double: f64, u64, next_f64, next_u64, NORMAL_64, EXPONENTIAL_64, skipping 3);
ziggurats!(single: f32, u32, next_f32, next_u32, NORMAL_32, EXPONENTIAL_32, skipping 1);
