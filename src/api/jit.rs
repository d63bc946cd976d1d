//! Plugs the JIT into a VM, and tells what it did.

use std::rc::Rc;
use std::time::Duration;

use super::tooling::{Probes, Stress};
use crate::jit::journal::Journal;
use crate::jit::{self, Jit, Options};
use crate::runtime::Vm;

/// When script code is compiled to machine code. A script's output and errors are the same in every mode.
///
/// ```
/// use hotloop::{Engine, JitMode};
///
/// let mut engine = Engine::builder().jit(JitMode::Off).build();
/// assert_eq!(engine.eval::<i64>("sum(i * i for i in range(1000))")?, 332_833_500);
/// assert_eq!(engine.statistics().compilations, 0);
/// # Ok::<(), hotloop::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum JitMode {
    /// Never.
    Off,
    /// Once a function or a loop is hot.
    #[default]
    Auto,
    /// As soon as anything is known about its types. This is for testing.
    Eager,
}

/// What the JIT has done in an engine so far.
///
/// ```
/// let statistics = hotloop::Engine::new().statistics();
/// assert_eq!((statistics.compilations, statistics.deopts), (0, 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The time spent compiling.
    pub compile_time: Duration,
    /// How many functions and loops were compiled, recompilations included.
    pub compilations: u64,
    /// How often the interpreter moved into compiled code in the middle of a loop.
    pub osr_entries: u64,
    /// How often a guard failed, and compiled code fell back to the interpreter.
    pub deopts: u64,
    /// How often compiled code was discarded because something that it relied on changed.
    pub invalidations: u64,
}

/// An engine's JIT, if it has one.
pub struct Compiler(Option<Rc<Jit>>);

impl Compiler {
    pub fn install(vm: &mut Vm, mode: JitMode, stress: &Stress, probes: Probes) -> Self {
        let Probes { listing, keeps_journal, perf_map, in_background } = probes;
        let options = Options {
            eager: mode == JitMode::Eager,
            early: stress.early,
            stress_deopt: stress.deopt,
            verifies: cfg!(debug_assertions) || stress.deopt || stress.gc,
            skipped_passes: stress.skipped_passes.clone(),
            listing,
            keeps_journal,
            perf_map,
            in_background: in_background && mode == JitMode::Auto && listing.is_none() && !keeps_journal,
        };
        let jit = (mode != JitMode::Off || keeps_journal).then(|| Jit::install(vm, options));
        jit.iter().filter(|_| mode == JitMode::Off).for_each(|jit| jit.refuse_everything("the JIT is off"));
        Self(jit)
    }

    pub fn journal(&self) -> Option<&Journal> {
        self.0.as_ref()?.journal.as_ref()
    }

    pub fn statistics(&self) -> Statistics {
        let jit::Statistics { compile_time, compilations, osr_entries, deopts, invalidations } =
            self.0.as_ref().map(|jit| jit.statistics()).unwrap_or_default();
        Statistics { compile_time, compilations, osr_entries, deopts, invalidations }
    }

    pub fn take_listings(&self) -> Vec<String> {
        self.0.as_ref().map(|jit| jit.take_listings()).unwrap_or_default()
    }
}
