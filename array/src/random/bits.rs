//! Sources of random bits.
//!
//! They draw through `&self`, because a script can share one between several generators.

use std::rc::Rc;

use super::{Mt19937, Pcg64};

/// A stream of random bits. Each source decides how draws of one width are cut from those of another.
pub trait Bits {
    fn next_u32(&self) -> u32;

    fn next_u64(&self) -> u64;

    /// From zero up to but not including one.
    fn next_f64(&self) -> f64;

    /// From zero up to but not including one.
    #[inline]
    fn next_f32(&self) -> f32 {
        (self.next_u32() >> 8) as f32 / (1u32 << 24) as f32
    }
}

/// A source that is chosen at run time.
#[derive(Clone, Debug)]
pub enum BitGenerator {
    Mt19937(Box<Mt19937>),
    Pcg64(Pcg64),
}

macro_rules! forward_bits {
    (|$source:ident, $draw:ident| $body:expr) => {
        forward_bits!(|$source, $draw| $body; next_u32 u32, next_u64 u64, next_f64 f64);
    };
    (|$source:ident, $draw:ident| $body:expr; $($method:ident $result:ty),*) => {$(
        #[inline]
        fn $method(&self) -> $result {
            #[inline(always)]
            fn $draw(bits: &impl Bits) -> $result {
                bits.$method()
            }
            let $source = self;
            $body
        }
    )*};
}

impl Bits for BitGenerator {
    forward_bits!(|source, draw| match source {
        Self::Mt19937(bits) => draw(&**bits),
        Self::Pcg64(bits) => draw(bits),
    });
}

impl<B: Bits> Bits for &B {
    forward_bits!(|source, draw| draw(*source));
}

impl<B: Bits> Bits for Rc<B> {
    forward_bits!(|source, draw| draw(&**source));
}
