//! The just-in-time compiler: bytecode and feedback become typed SSA IR, which is optimised and handed to Cranelift.
//!
//! Invariant: compiled code does exactly what the interpreter would, or exits to it having done a whole number of opcodes.

#[forbid(unsafe_code)]
mod build;
mod call_stack;
mod codegen;
mod compilation;
mod deopt;
mod executor;
pub mod formula;
mod helpers;
#[forbid(unsafe_code)]
mod ir;
#[forbid(unsafe_code)]
pub mod journal;
mod native;
#[forbid(unsafe_code)]
mod passes;
mod tiering;
mod unit;
mod workshop;

use std::cell::{Cell, OnceCell, RefCell};
use std::fs::File;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::{Duration, Instant};

use call_stack::Callers;
use compilation::Pending;
use journal::Journal;
use native::Mailbox;
pub use passes::NAMES as PASS_NAMES;
use unit::Unit;
use workshop::Workshop;

use crate::runtime::Vm;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Compile as soon as there is any feedback.
    pub eager: bool,
    /// Count code as hot much sooner, so that a small test is compiled from settled feedback.
    pub early: bool,
    /// Make guards fail at intervals.
    pub stress_deopt: bool,
    /// Run the verifiers of the IR and of Cranelift.
    pub verifies: bool,
    pub skipped_passes: Vec<String>,
    pub listing: Option<Listing>,
    pub keeps_journal: bool,
    /// Where to list each unit's address, size and title, for `perf`.
    pub perf_map: Option<Arc<File>>,
    /// Optimise and generate code on another thread while the script goes on.
    pub in_background: bool,
}

impl Options {
    fn skips(&self, pass: &str) -> bool {
        self.skipped_passes.iter().any(|skipped| skipped == pass)
    }
}

/// A form of each unit to keep as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// The typed SSA form.
    Ir,
    /// What Cranelift is given.
    Clif,
    /// The machine code.
    Assembly,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub compile_time: Duration,
    pub compilations: u64,
    pub osr_entries: u64,
    pub deopts: u64,
    pub invalidations: u64,
}

pub struct Jit {
    this: Weak<Jit>,
    options: Options,
    /// Why nothing at all is compiled.
    refusal: OnceCell<String>,
    /// These two are made for the first unit.
    workshop: OnceCell<Workshop>,
    mailbox: OnceCell<Box<Mailbox>>,
    pending: RefCell<Option<Pending>>,
    statistics: Cell<Statistics>,
    installed_at: Instant,
    /// What the script's thread has spent on units that replace others.
    rebuilding_time: Cell<Duration>,
    /// Invalid units that may still be on the stack.
    retired: RefCell<Vec<Rc<Unit>>>,
    callers: Callers,
    listings: RefCell<Vec<String>>,
    pub journal: Option<Journal>,
}

impl Jit {
    /// Must be called before any code is loaded.
    pub fn install(vm: &mut Vm, options: Options) -> Rc<Self> {
        let (refusal, workshop, mailbox, pending, statistics, rebuilding_time, retired, listings) = Default::default();
        let journal = options.keeps_journal.then(|| Journal::new(vm));
        let jit = Rc::new_cyclic(|this| Self {
            this: this.clone(),
            options,
            refusal,
            workshop,
            mailbox,
            pending,
            statistics,
            installed_at: Instant::now(),
            rebuilding_time,
            retired,
            callers: Callers::default(),
            listings,
            journal,
        });
        vm.install_tier(jit.clone());
        vm.executor = executor::EXECUTOR;
        jit
    }

    /// Makes it gather feedback but compile nothing.
    pub fn refuse_everything(&self, reason: &'static str) {
        self.refusal.get_or_init(|| reason.into());
        self.journal.iter().for_each(|journal| journal.why_cold.set(reason));
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics.get()
    }

    /// The listings of the units compiled since the last call.
    pub fn take_listings(&self) -> Vec<String> {
        self.listings.take()
    }

    fn count(&self, counter: impl FnOnce(&mut Statistics) -> &mut u64) {
        let mut statistics = self.statistics.get();
        *counter(&mut statistics) += 1;
        self.statistics.set(statistics);
    }
}
