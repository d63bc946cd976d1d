//! Taking samples of what the VM is doing, and working out which opcode and phase each one caught.
//!
//! Invariant: taking a sample touches only atomics, so a signal handler may do it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::{Compilation, Journal};
use crate::jit::ir::state::Place;
use crate::runtime::Signals;
use crate::runtime::activity::{Activity, Phase};

/// Half of this many samples give each share to within a percentage point.
const CAPACITY: usize = 1 << 14;

/// Evenly spaced samples in a fixed space: when it is full, every other one is dropped and the spacing doubles.
pub struct Sampler {
    pub(super) signals: Arc<Signals>,
    /// A program counter and an activity each.
    slots: Box<[[AtomicUsize; 2]]>,
    ticks: AtomicUsize,
    ticks_per_sample: AtomicUsize,
}

impl Sampler {
    pub(super) fn new(signals: Arc<Signals>) -> Self {
        let slots = (0..CAPACITY).map(|_| Default::default()).collect();
        Self { signals, slots, ticks: AtomicUsize::new(0), ticks_per_sample: AtomicUsize::new(1) }
    }

    /// To be called at regular intervals, with the engine's thread stopped at `program_counter`.
    pub fn tick(&self, program_counter: usize) {
        let (tick, mut spacing) = (self.ticks.fetch_add(1, Relaxed), self.ticks_per_sample.load(Relaxed));
        if tick == CAPACITY * spacing {
            (0..CAPACITY / 2).for_each(|index| self.write(index, self.read(2 * index)));
            spacing *= 2;
            self.ticks_per_sample.store(spacing, Relaxed);
        }
        if tick.is_multiple_of(spacing) {
            self.write(tick / spacing, [program_counter, self.signals.activity.get().0]);
        }
    }

    fn read(&self, index: usize) -> [usize; 2] {
        self.slots[index].each_ref().map(|word| word.load(Relaxed))
    }

    fn write(&self, index: usize, sample: [usize; 2]) {
        self.slots[index].iter().zip(sample).for_each(|(word, value)| word.store(value, Relaxed));
    }

    fn samples(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.ticks.load(Relaxed).div_ceil(self.ticks_per_sample.load(Relaxed))).map(|index| self.read(index))
    }
}

impl Compilation {
    /// Code without a label, such as a spill or the prologue, goes with its neighbour.
    fn origin_at(&self, offset: usize) -> Option<Place> {
        let after = self.origins.partition_point(|&(start, _)| start as usize <= offset);
        self.origins.get(after.saturating_sub(1)).map(|&(_, place)| place)
    }
}

impl Journal {
    pub(super) fn resolve_samples(&self) -> Vec<(Phase, Option<Place>)> {
        let compilations = self.compilations.borrow();
        let units: BTreeMap<_, _> = compilations.iter().map(|record| (record.unit.code().address, record)).collect();
        let resolve = |[counter, activity]: [usize; 2]| match units.range(..=counter).next_back() {
            Some((start, record)) if counter - start < record.unit.code().size => {
                (Phase::Compiled, record.origin_at(counter - start))
            }
            _ => (Activity(activity).phase(), self.place_of(Activity(activity))),
        };
        self.sampler.samples().map(resolve).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_evenly_spaced_samples_of_all_of_it() {
        for (ticks, spacing) in [(5, 1), (CAPACITY, 1), (CAPACITY + 1, 2), (5 * CAPACITY + 3, 8)] {
            let sampler = Sampler::new(Arc::default());
            (0..ticks).for_each(|tick| sampler.tick(tick));
            assert!(sampler.samples().map(|[counter, _]| counter).eq((0..ticks).step_by(spacing)));
        }
    }
}
