//! The permuted congruential generator with 128 bits of state and the XSL RR output (O'Neill, 2014).

use std::cell::Cell;

use super::{Bits, SeedSequence};

const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
/// The period over the golden ratio, made odd.
const JUMP: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;

#[derive(Clone, Debug)]
pub struct Pcg64 {
    pub state: Cell<u128>,
    /// Odd, or the period is short and a draw that rejects may never end.
    pub increment: Cell<u128>,
    /// The high half of a word whose low half was a 32-bit draw. Wider draws leave it waiting.
    pub half: Cell<u32>,
    pub has_half: Cell<bool>,
}

impl Pcg64 {
    /// `PCG64(seeds)`
    pub fn new(seeds: &SeedSequence) -> Self {
        let mut words = seeds.double_words();
        let mut wide = || words.by_ref().take(2).fold(0, |high, low| high << 64 | u128::from(low));
        let (start, increment) = (wide(), wide() << 1 | 1);
        let state = start.wrapping_add(increment).wrapping_mul(MULTIPLIER).wrapping_add(increment);
        Self { state: state.into(), increment: increment.into(), half: 0.into(), has_half: false.into() }
    }

    /// Skips `steps` words, by squaring the step (Brown, 1994).
    pub fn advance(&self, steps: u128) {
        let (mut factor, mut addend) = (MULTIPLIER, self.increment.get());
        for bit in 0..u128::BITS - steps.leading_zeros() {
            if steps >> bit & 1 == 1 {
                self.state.update(|state| state.wrapping_mul(factor).wrapping_add(addend));
            }
            addend = addend.wrapping_mul(factor.wrapping_add(1));
            factor = factor.wrapping_mul(factor);
        }
        self.half.set(0);
        self.has_half.set(false);
    }

    pub fn jumped(&self, jumps: u128) -> Self {
        let copy = self.clone();
        copy.advance(JUMP.wrapping_mul(jumps));
        copy
    }
}

impl Bits for Pcg64 {
    #[inline]
    fn next_u32(&self) -> u32 {
        if self.has_half.replace(!self.has_half.get()) {
            return self.half.get();
        }
        let word = self.next_u64();
        self.half.set((word >> 32) as u32);
        word as u32
    }

    #[inline(always)]
    fn next_u64(&self) -> u64 {
        let state = self.state.get().wrapping_mul(MULTIPLIER).wrapping_add(self.increment.get());
        self.state.set(state);
        ((state >> 64 ^ state) as u64).rotate_right((state >> 122) as u32)
    }

    #[inline]
    fn next_f64(&self) -> f64 {
        (self.next_u64() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }
}
