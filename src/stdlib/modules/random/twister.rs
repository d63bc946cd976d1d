//! The ways in which CPython draws floats and integers from the Mersenne Twister.

use std::cell::Cell;

use dashu_int::{IBig, UBig};
use hotloop_array::random::{Bits, Mt19937, SeedSequence};

use crate::model::number::big;
use crate::runtime::{Outcome, Vm};

pub const WORDS: usize = Mt19937::WORDS;

#[derive(Default)]
pub struct Twister {
    pub source: Mt19937,
    /// `gauss` makes two values at a time.
    pub spare_normal: Cell<Option<f64>>,
}

impl Twister {
    pub fn seed_from_entropy(&self) {
        self.seed(SeedSequence::from_entropy().entropy());
    }

    /// `key` is not empty.
    pub fn seed(&self, key: &[u32]) {
        self.source.seed_from_key(key);
        self.spare_normal.set(None);
    }

    /// From zero up to but not including one.
    #[inline]
    pub fn float(&self) -> f64 {
        self.source.next_f64()
    }

    /// `count` is at most 64.
    #[inline]
    pub fn bits(&self, count: u32) -> u64 {
        match count {
            0 => 0,
            1..=32 => (self.source.next_u32() >> (32 - count)).into(),
            _ => u64::from(self.source.next_u32()) | u64::from(self.source.next_u32() >> (64 - count)) << 32,
        }
    }

    /// `limit` is not zero.
    #[inline]
    pub fn below(&self, limit: u64) -> u64 {
        loop {
            let drawn = self.bits(limit.ilog2() + 1);
            if drawn < limit {
                return drawn;
            }
        }
    }

    /// Least significant first.
    pub fn bytes(&self, vm: &mut Vm, bit_count: usize) -> Outcome<Vec<u8>> {
        big::reserve_bits(vm, bit_count)?;
        let mut bytes = Vec::with_capacity(bit_count / 8 + 8);
        for done in (0..bit_count).step_by(64) {
            vm.check_interrupt()?;
            bytes.extend(self.bits((bit_count - done).min(64) as u32).to_le_bytes());
        }
        bytes.truncate(bit_count.div_ceil(8));
        Ok(bytes)
    }

    pub fn big_bits(&self, vm: &mut Vm, count: usize) -> Outcome<IBig> {
        Ok(UBig::from_le_bytes(&self.bytes(vm, count)?).into())
    }

    /// `limit` is positive.
    pub fn big_below(&self, vm: &mut Vm, limit: &IBig) -> Outcome<IBig> {
        loop {
            let drawn = self.big_bits(vm, big::bit_length(limit))?;
            if drawn < *limit {
                return Ok(drawn);
            }
        }
    }
}
