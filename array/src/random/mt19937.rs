//! The 32-bit Mersenne Twister (Matsumoto and Nishimura, 1998), which NumPy's legacy functions and Python's `random`
//! share.

use std::cell::Cell;

use super::{Bits, SeedSequence};
use crate::Result;
use crate::error::bail;

const WORDS: usize = Mt19937::WORDS;
const SHIFT: usize = 397;
const TOP_BIT: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub struct Mt19937 {
    pub words: [Cell<u32>; WORDS],
    /// The next word to hand out, or at least `WORDS` when all have been used.
    pub position: Cell<usize>,
}

impl Default for Mt19937 {
    /// Starts from fresh entropy.
    fn default() -> Self {
        Self::new(&SeedSequence::from_entropy())
    }
}

impl Mt19937 {
    pub const WORDS: usize = 624;

    /// `MT19937(seeds)`
    pub fn new(seeds: &SeedSequence) -> Self {
        let twister = Self { words: [const { Cell::new(0) }; WORDS], position: WORDS.into() };
        twister.seed_from_sequence(seeds);
        twister
    }

    pub fn seed_from_sequence(&self, seeds: &SeedSequence) {
        self.words.iter().zip(seeds.words()).for_each(|(word, seed)| word.set(seed));
        self.words[0].set(TOP_BIT);
        // NumPy hands out the last word before the first twist.
        self.position.set(WORDS - 1);
    }

    /// The reference generator's `init_genrand`.
    pub fn seed_from_word(&self, seed: u32) {
        self.words[0].set(seed);
        for index in 1..WORDS {
            self.words[index].set(self.spread(index - 1, 1_812_433_253).wrapping_add(index as u32));
        }
        self.position.set(WORDS);
    }

    /// The reference generator's `init_by_array`. `key` is not empty.
    pub fn seed_from_key(&self, key: &[u32]) {
        self.seed_from_word(19_650_218);
        let words = &self.words;
        let mut indices = (1..WORDS).cycle();
        let mix = |index: usize, factor, addend: u32| {
            words[index].set((words[index].get() ^ self.spread(index - 1, factor)).wrapping_add(addend));
            if index == WORDS - 1 {
                words[0].set(words[index].get());
            }
        };
        for ((place, part), index) in key.iter().enumerate().cycle().take(key.len().max(WORDS)).zip(&mut indices) {
            mix(index, 1_664_525, part.wrapping_add(place as u32));
        }
        indices.take(WORDS - 1).for_each(|index| mix(index, 1_566_083_941, (index as u32).wrapping_neg()));
        words[0].set(TOP_BIT);
    }

    /// It changes nothing unless the state is good.
    pub fn set_state(&self, key: &[u32], position: usize) -> Result<()> {
        let Some(key) = key.get(..WORDS) else {
            bail!(Index, "the key of a state has {WORDS} words, not {}", key.len());
        };
        if position > WORDS {
            bail!(Value, "the position of a state is at most {WORDS}, not {position}");
        }
        // Only the top bit of the first word counts. Methods that reject would never end on such a stream.
        if key[0] >> 31 == 0 && key[1..].iter().all(|&word| word == 0) {
            bail!(Value, "the key of a state cannot be all zeros");
        }
        self.words.iter().zip(key).for_each(|(word, &value)| word.set(value));
        self.position.set(position);
        Ok(())
    }

    fn spread(&self, index: usize, factor: u32) -> u32 {
        let word = self.words[index].get();
        (word ^ word >> 30).wrapping_mul(factor)
    }

    #[inline(never)]
    fn twist(&self) {
        let words = &self.words;
        let step = |index: usize, next: usize, far: usize| {
            let joined = words[index].get() & TOP_BIT | words[next].get() & !TOP_BIT;
            words[index].set(words[far].get() ^ joined >> 1 ^ (joined & 1).wrapping_neg() & 0x9908_b0df);
        };
        // In three parts, so that no index wraps and the loops vectorise.
        (0..WORDS - SHIFT).for_each(|index| step(index, index + 1, index + SHIFT));
        (WORDS - SHIFT..WORDS - 1).for_each(|index| step(index, index + 1, index + SHIFT - WORDS));
        step(WORDS - 1, 0, SHIFT - 1);
    }
}

impl Bits for Mt19937 {
    #[inline(always)]
    fn next_u32(&self) -> u32 {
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

    #[inline]
    fn next_u64(&self) -> u64 {
        u64::from(self.next_u32()) << 32 | u64::from(self.next_u32())
    }

    #[inline]
    fn next_f64(&self) -> f64 {
        let (high, low) = (i64::from(self.next_u32() >> 5), i64::from(self.next_u32() >> 6));
        (high << 26 | low) as f64 / (1u64 << 53) as f64
    }
}
