//! Turns a seed of any size and quality into well-mixed words, by O'Neill's `seed_seq_fe` (2015).

use std::hash::{BuildHasher, RandomState};
use std::iter;

use crate::Result;
use crate::error::{bail, error};

/// A seed, and a place in the tree of its descendants.
///
/// Integers arrive as 32-bit words, least significant first and at least one each. A list is its items' words in a row.
#[derive(Clone, Debug)]
pub struct SeedSequence {
    entropy: Vec<u32>,
    spawn_key: Vec<u32>,
    pool: Vec<u32>,
    pub children_spawned: u32,
}

/// A hash whose key changes with each use.
fn rolling_hash(mut key: u32, factor: u32) -> impl FnMut(u32) -> u32 {
    move |word| {
        let masked = word ^ key;
        key = key.wrapping_mul(factor);
        fold_halves(masked.wrapping_mul(key))
    }
}

fn fold_halves(word: u32) -> u32 {
    word ^ word >> 16
}

fn mix(word: u32, other: u32) -> u32 {
    fold_halves(word.wrapping_mul(0xca01_f9dd).wrapping_sub(other.wrapping_mul(0x4973_f715)))
}

impl SeedSequence {
    pub const POOL_SIZE: usize = 4;
    /// Mixing takes the square of the size, and is not interrupted. No generator has a larger state.
    const LARGEST_POOL: usize = 4096;

    pub fn new(entropy: Vec<u32>) -> Self {
        Self::mixed(entropy, Vec::new(), Self::POOL_SIZE)
    }

    pub fn from_entropy() -> Self {
        let entropy = RandomState::new();
        Self::new((0..Self::POOL_SIZE).map(|index| entropy.hash_one(index) as u32).collect())
    }

    pub fn with_options(entropy: Vec<u32>, spawn_key: Vec<u32>, pool_size: usize) -> Result<Self> {
        match pool_size {
            ..Self::POOL_SIZE => bail!(Value, "The size of the entropy pool should be at least 4"),
            Self::POOL_SIZE..=Self::LARGEST_POOL => Ok(Self::mixed(entropy, spawn_key, pool_size)),
            _ => bail!(Unsupported, "a pool_size over {} is not supported", Self::LARGEST_POOL),
        }
    }

    fn mixed(entropy: Vec<u32>, spawn_key: Vec<u32>, pool_size: usize) -> Self {
        let mut hash = rolling_hash(0x43b0_d7e5, 0x931e_8875);
        let padding = iter::repeat_n(&0, pool_size.saturating_sub(entropy.len()));
        let mut input = entropy.iter().chain(padding).chain(&spawn_key).copied();
        let mut pool: Vec<u32> = input.by_ref().take(pool_size).map(&mut hash).collect();
        for source in 0..pool_size {
            for target in (0..pool_size).filter(|&target| target != source) {
                pool[target] = mix(pool[target], hash(pool[source]));
            }
        }
        for extra in input {
            pool.iter_mut().for_each(|word| *word = mix(*word, hash(extra)));
        }
        Self { entropy, spawn_key, pool, children_spawned: 0 }
    }

    pub fn entropy(&self) -> &[u32] {
        &self.entropy
    }

    pub fn spawn_key(&self) -> &[u32] {
        &self.spawn_key
    }

    pub fn pool(&self) -> &[u32] {
        &self.pool
    }

    /// `generate_state`, without end.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        self.pool.iter().copied().cycle().map(rolling_hash(0x8b51_f9dd, 0x58f3_8ded))
    }

    /// `generate_state` for `uint64`, without end.
    pub fn double_words(&self) -> impl Iterator<Item = u64> {
        let mut words = self.words().map(u64::from);
        iter::from_fn(move || Some(words.next()? | words.next()? << 32))
    }

    /// The next child. `spawn(n)` is `n` of these.
    pub fn spawn(&mut self) -> Result<Self> {
        let key = self.spawn_key.iter().copied().chain([self.children_spawned]).collect();
        self.children_spawned = (self.children_spawned.checked_add(1))
            .ok_or_else(|| error!(Overflow, "a SeedSequence cannot spawn more than 2**32 - 1 children"))?;
        Ok(Self::mixed(self.entropy.clone(), key, self.pool.len()))
    }
}
