//! What a VM is doing at this instant, in one word that a profiler's signal handler can read.
//!
//! Only a watched VM keeps the word up to date. Compiled code writes it just before it calls the runtime: while that code
//! itself runs, the program counter says more.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::code::Site;

/// A part of the engine that time can go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// Turning source text into bytecode, before the script starts.
    Parser,
    /// The interpreter's fast paths.
    Interpreter,
    /// Machine code that the JIT made.
    Compiled,
    /// General routines and built-ins, whichever tier called them.
    Runtime,
    /// The JIT itself.
    Compiler,
    /// The garbage collector.
    Collector,
}

impl Phase {
    /// In the order of their numbers.
    pub const ALL: [Self; 6] =
        [Self::Parser, Self::Interpreter, Self::Compiled, Self::Runtime, Self::Compiler, Self::Collector];
}

/// The address of a site, with a phase in its low bits.
#[derive(Clone, Copy)]
pub struct Activity(pub usize);

impl Activity {
    const PHASE_BITS: usize = align_of::<Site>() - 1;

    #[inline(always)]
    pub fn new(phase: Phase, site: *const Site) -> Self {
        Self(site as usize | phase as usize)
    }

    pub fn phase(self) -> Phase {
        Phase::ALL[self.0 & Self::PHASE_BITS]
    }

    pub fn site_address(self) -> usize {
        self.0 & !Self::PHASE_BITS
    }
}

#[derive(Debug, Default)]
pub struct CurrentActivity(AtomicUsize);

impl CurrentActivity {
    #[inline(always)]
    pub fn get(&self) -> Activity {
        Activity(self.0.load(Relaxed))
    }

    #[inline(always)]
    pub fn set(&self, activity: Activity) {
        self.0.store(activity.0, Relaxed);
    }

    /// Starts a phase that belongs to no site, and gives the activity to go back to.
    pub fn begin(&self, phase: Phase) -> Activity {
        Activity(self.0.swap(phase as usize, Relaxed))
    }

    pub fn address(&self) -> usize {
        self.0.as_ptr() as usize
    }
}
