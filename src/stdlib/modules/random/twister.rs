//! The 32-bit Mersenne Twister, and the ways in which CPython draws floats and integers from it.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

use dashu_int::{IBig, UBig};

use crate::model::number::big;
use crate::runtime::{Outcome, Vm};

pub const WORDS: usize = 624;
const SHIFT: usize = 397;

pub struct Twister {
    pub words: [Cell<u32>; WORDS],
    /// The next word to hand out, or `WORDS` when all have been used.
    pub position: Cell<usize>,
    /// `gauss` makes two values at a time.
    pub spare_normal: Cell<Option<f64>>,
}

impl Default for Twister {
    fn default() -> Self {
        let twister = Self { words: [const { Cell::new(0) }; WORDS], position: 0.into(), spare_normal: None.into() };
        twister.seed_from_entropy();
        twister
    }
}

impl Twister {
    pub fn seed_from_entropy(&self) {
        let entropy = RandomState::new();
        self.seed(&[0, 1, 2, 3].map(|index| entropy.hash_one(index) as u32));
    }

    /// The reference generator's `init_by_array`. `key` is not empty.
    pub fn seed(&self, key: &[u32]) {
        let words = &self.words;
        let spread = |index: usize, factor: u32| (words[index].get() ^ words[index].get() >> 30).wrapping_mul(factor);
        words[0].set(19_650_218);
        (1..WORDS).for_each(|index| words[index].set(spread(index - 1, 1_812_433_253).wrapping_add(index as u32)));

        let mut indices = (1..WORDS).cycle();
        let mix = |index: usize, factor, addend: u32| {
            words[index].set((words[index].get() ^ spread(index - 1, factor)).wrapping_add(addend));
            if index == WORDS - 1 {
                words[0].set(words[index].get());
            }
        };
        for ((place, part), index) in key.iter().enumerate().cycle().take(key.len().max(WORDS)).zip(&mut indices) {
            mix(index, 1_664_525, part.wrapping_add(place as u32));
        }
        indices.take(WORDS - 1).for_each(|index| mix(index, 1_566_083_941, (index as u32).wrapping_neg()));
        words[0].set(1 << 31);
        self.position.set(WORDS);
        self.spare_normal.set(None);
    }

    #[inline(never)]
    fn twist(&self) {
        let words = &self.words;
        let step = |index: usize, next: usize, far: usize| {
            let joined = words[index].get() & 1 << 31 | words[next].get() & u32::MAX >> 1;
            words[index].set(words[far].get() ^ joined >> 1 ^ (joined & 1).wrapping_neg() & 0x9908_b0df);
        };
        // In three parts, so that no index wraps and the loops vectorise.
        (0..WORDS - SHIFT).for_each(|index| step(index, index + 1, index + SHIFT));
        (WORDS - SHIFT..WORDS - 1).for_each(|index| step(index, index + 1, index + SHIFT - WORDS));
        step(WORDS - 1, 0, SHIFT - 1);
    }

    #[inline(always)]
    fn word(&self) -> u32 {
        let mut position = self.position.get();
        if position >= WORDS {
            self.twist();
            position = 0;
        }
        self.position.set(position + 1);
        let mut word = self.words[position].get();
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^ word >> 18
    }

    /// From zero up to but not including one.
    #[inline]
    pub fn float(&self) -> f64 {
        let (high, low) = (i64::from(self.word() >> 5), i64::from(self.word() >> 6));
        (high << 26 | low) as f64 / (1u64 << 53) as f64
    }

    /// `count` is at most 64.
    #[inline]
    pub fn bits(&self, count: u32) -> u64 {
        match count {
            0 => 0,
            1..=32 => (self.word() >> (32 - count)).into(),
            _ => u64::from(self.word()) | u64::from(self.word() >> (64 - count)) << 32,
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
