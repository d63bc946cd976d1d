//! Numbers that do not fit a value's payload, and ranges.

use dashu_int::IBig;

use crate::runtime::{Gc, Tracer, Value, View, Vm};

/// An integer outside the range of `i64`. If it fits a `u64`, the header's variant is 1 and that word follows it.
pub struct BigInt(pub IBig);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Complex {
    pub re: f64,
    pub im: f64,
}

/// Each part is an integer, small or big, and `step` is not zero.
#[repr(C)]
pub struct Range {
    pub start: Value,
    pub stop: Value,
    pub step: Value,
}

impl Gc<BigInt> {
    pub fn trace(self, _: &mut Tracer) {}
}

impl Gc<Complex> {
    pub fn trace(self, _: &mut Tracer) {}
}

impl Gc<Range> {
    /// Start, stop and step, if they are all machine integers.
    #[inline]
    pub fn small(self) -> Option<(i64, i64, i64)> {
        Some((self.start.as_int()?, self.stop.as_int()?, self.step.as_int()?))
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.values(&[self.start, self.stop, self.step]);
    }
}

impl Value {
    /// Any integer or boolean as a big integer. Up to 128 bits, that allocates nothing.
    #[expect(clippy::wrong_self_convention, reason = "the result may borrow from the value")]
    pub fn to_big(&self) -> Option<std::borrow::Cow<'_, IBig>> {
        match self.view() {
            // SAFETY: the number lasts as long as its object, which `self` refers to.
            View::BigInt(big) => Some(std::borrow::Cow::Borrowed(unsafe { &*std::ptr::from_ref(&big.0) })),
            _ => self.as_int_or_bool().map(|int| std::borrow::Cow::Owned(int.into())),
        }
    }
}

impl Vm {
    /// An integer in its one proper form: small if it fits.
    #[inline]
    pub fn int_value(&mut self, int: impl Into<IBig>) -> Value {
        let int = int.into();
        if let Ok(small) = i64::try_from(&int) {
            return Value::int(small);
        }
        let bytes = size_of_val(int.as_sign_words().1);
        let unsigned = u64::try_from(&int).ok();
        let big = self.heap.alloc_unfinalized(BigInt(int), size_of::<u64>());
        big.header().variant.set(unsigned.is_some().into());
        // SAFETY: the tail has room for the word.
        unsafe { big.tail::<u64>().write(unsigned.unwrap_or(0)) };
        // Two words are stored inline and need no destructor.
        if bytes > 2 * size_of::<dashu_int::Word>() {
            self.heap.finalize_later(big, bytes);
        }
        big.into()
    }

    #[inline]
    pub fn complex_value(&mut self, re: f64, im: f64) -> Value {
        self.heap.alloc(Complex { re, im }).into()
    }

    #[inline]
    pub fn range_value(&mut self, start: Value, stop: Value, step: Value) -> Value {
        self.heap.alloc(Range { start, stop, step }).into()
    }
}
