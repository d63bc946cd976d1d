//! A record of what the JIT did and where the time went, and the report that `hotloop explain` makes of it.
//!
//! Invariants:
//! - Keeping a journal changes nothing that the JIT decides.
//! - It keeps every function and unit alive, so an address in a sample means the same at the end as when it was taken.

mod cliffs;
mod facts;
mod fallbacks;
mod report;
mod samples;
mod terms;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use facts::Facts;
pub use report::{Event, Line, Note, Region, Report};
use rustc_hash::FxHashMap;
pub use samples::Sampler;
use terms::Progress;

use super::deopt::ExitRecord;
use super::ir::Graph;
use super::ir::state::{Cause, Place, Reason};
use super::unit::Unit;
use crate::interp::Registers;
use crate::runtime::activity::{Activity, Phase};
use crate::runtime::code::{Code, Site};
use crate::runtime::{Gc, Tracer, TypeSet, Vm};

pub struct Journal {
    sampler: Arc<Sampler>,
    baseline: Cell<Baseline>,
    /// The reason to give for code that the JIT was never asked to compile.
    pub(super) why_cold: Cell<&'static str>,
    /// Every function, by the address of its first site.
    codes: RefCell<BTreeMap<usize, Gc<Code>>>,
    /// From the oldest to the newest.
    compilations: RefCell<Vec<Compilation>>,
}

/// The clocks at the start of the period to report on.
#[derive(Clone, Copy)]
struct Baseline {
    at: Instant,
    compile_time: Duration,
    collector_time: Duration,
}

/// The life of one unit.
struct Compilation {
    unit: Rc<Unit>,
    title: String,
    at: Instant,
    /// What its parameters or registers were expected to hold on entry.
    entry_types: Vec<TypeSet>,
    /// Where the machine code of each opcode starts, in order.
    origins: Vec<(u32, Place)>,
    facts: FxHashMap<Place, Facts>,
    /// The first time that each exit was taken.
    departures: Vec<Departure>,
    /// When it was thrown away, and the opcode that was running.
    end: Option<(Instant, Option<Place>)>,
}

struct Departure {
    exit: usize,
    at: Instant,
    progress: Option<Progress>,
}

impl Compilation {
    /// Each exit that was taken, and how often.
    fn exits(&self) -> impl Iterator<Item = (&Departure, Cause, u64)> {
        self.departures.iter().map(|departure| {
            let exit = &self.unit.code().exits[departure.exit];
            (departure, exit.cause, exit.count.get())
        })
    }

    fn has_same_entry(&self, other: &Self) -> bool {
        (self.unit.function, self.unit.start) == (other.unit.function, other.unit.start)
    }
}

impl Journal {
    pub(super) fn new(vm: &mut Vm) -> Self {
        vm.is_watched = true;
        let baseline = Baseline { at: Instant::now(), compile_time: Duration::ZERO, collector_time: Duration::ZERO };
        let (codes, compilations) = Default::default();
        Self {
            sampler: Arc::new(Sampler::new(vm.signals.clone())),
            baseline: Cell::new(baseline),
            why_cold: Cell::new("it did not run often enough to repay compiling"),
            codes,
            compilations,
        }
    }

    /// Starts the clock. `compile_time` is the JIT's total so far.
    pub fn start(&self, vm: &Vm, compile_time: Duration) -> Arc<Sampler> {
        self.baseline.set(Baseline { at: Instant::now(), compile_time, collector_time: vm.collector_time });
        self.sampler.clone()
    }

    pub(super) fn loaded(&self, code: Gc<Code>) {
        self.codes.borrow_mut().insert(code.sites.as_ptr() as usize, code);
    }

    pub(super) fn compiled(&self, unit: &Rc<Unit>, graph: &Graph, entry_types: &[TypeSet], title: String) {
        let origins = unit.code().labels.iter().filter_map(|&(offset, value)| Some((offset, graph[value].origin?)));
        self.compilations.borrow_mut().push(Compilation {
            unit: unit.clone(),
            title,
            at: Instant::now(),
            entry_types: entry_types.to_vec(),
            origins: origins.collect(),
            facts: facts::gather(graph),
            departures: Vec::new(),
            end: None,
        });
    }

    /// Charges the work of an exit to the opcode that took it.
    pub(super) fn leaving(&self, exit: &ExitRecord) {
        self.sampler.signals.activity.set(Activity::new(Phase::Runtime, exit.cause.place.site()));
    }

    /// `regs` are those of the innermost frame, which has been rebuilt at `resumed`. The exit is not yet counted.
    pub(super) fn left(&self, unit: &Unit, exit: &ExitRecord, resumed: Place, regs: Registers) {
        let (reason, is_first) = (exit.cause.reason, exit.count.get() == 0);
        if exit.is_stress || matches!(reason, Reason::Finished | Reason::Entry) {
            return;
        }
        if is_first && let Some(exit) = unit.code().exits.iter().position(|other| std::ptr::eq(other, exit)) {
            let progress = (reason != Reason::Threw).then(|| Progress::at(resumed, regs)).flatten();
            self.update(unit, |record| record.departures.push(Departure { exit, at: Instant::now(), progress }));
        }
    }

    pub(super) fn discarded(&self, unit: &Unit) {
        let culprit = self.place_of(self.sampler.signals.activity.get());
        self.update(unit, |record| record.end = Some((Instant::now(), culprit)));
    }

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.codes.borrow().values().copied());
        self.compilations.borrow().iter().for_each(|record| record.unit.trace(tracer));
    }

    fn update(&self, unit: &Unit, change: impl FnOnce(&mut Compilation)) {
        self.compilations.borrow_mut().iter_mut().rfind(|record| std::ptr::eq(&*record.unit, unit)).map(change);
    }

    fn place_of(&self, activity: Activity) -> Option<Place> {
        let address = activity.site_address();
        let code = *self.codes.borrow().range(..=address).next_back()?.1;
        let site = address as *const Site;
        code.sites.as_ptr_range().contains(&site).then(|| Place { code, pc: code.pc_of(site) })
    }
}
