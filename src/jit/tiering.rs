//! When to compile, and when to give up on a unit and compile again.
//!
//! On the script's own thread, code is compiled once it has been interpreted for about as long as compiling it will take.
//! With a thread for the compiler, only building the graph holds the script up, so it starts sooner. Each
//! recompilation waits twice as long as the one before.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use super::unit::{Entry, FunctionState, Start, Unit};
use super::workshop::Workshop;
use super::{Jit, Options};
use crate::bytecode::Pc;
use crate::runtime::code::Code;
use crate::runtime::code::call_stack::Search;
use crate::runtime::frame::Frame;
use crate::runtime::{Function, Gc, Generator, Outcome, Tier, Tracer, Value, Vm};

/// Compiling an opcode takes as long as interpreting it this many times.
const TURNS_PER_OPCODE: usize = 10_000;
/// Compiling anything at all takes as long as interpreting this many opcodes.
const FIXED_COST: usize = 160_000;
/// In the background, code is compiled this many times sooner.
const BACKGROUND_HASTE: usize = 3;
/// What the first unit costs the script, with starting the compiler's thread, in the background.
const STARTING_COST: Duration = Duration::from_micros(250);
/// That, and the building of units that replace others, are each this many times shorter than the run so far.
const RUNNING_TO_WAITING: u32 = 16;
/// The turns between two looks at whether a unit is ready, or may be built.
const TURNS_BETWEEN_LOOKS: i32 = 200;
/// Entering a compiled loop from the interpreter counts as this many turns of the code around it.
const TURNS_PER_ENTRY: i32 = 8;
/// The turns that feedback gets to settle before the first recompilation.
const FIRST_WAIT: i32 = 1000;
/// Under `HOTLOOP_STRESS=early`, every wait is this many times shorter, down to a few turns.
const EARLY_FACTOR: i32 = 400;
const SHORTEST_EARLY_WAIT: i32 = 4;

impl Tier for Jit {
    fn initial_countdown(&self, length: usize) -> i32 {
        let haste = if self.options.in_background { BACKGROUND_HASTE } else { 1 };
        self.wait(((TURNS_PER_OPCODE + FIXED_COST / length.max(1)) / haste) as i32)
    }

    fn loaded(&self, code: Gc<Code>) {
        self.journal.iter().for_each(|journal| journal.loaded(code));
    }

    fn call(&self, vm: &mut Vm, function: Gc<Function>, params: &[Value]) -> Option<Outcome<Value>> {
        let code = function.code;
        let unit = self.by_shortcut(vm, &code.compiled, code, Start::Call, None)?;
        if !unit.accepts(params) {
            FunctionState::of(&code).current_link(code);
            return None;
        }
        Some(unit.call(vm, function, params))
    }

    fn run_loop(&self, vm: &mut Vm, frame: &Frame, back_edge: Pc) -> Option<Outcome<()>> {
        let code = frame.function.code;
        let header = code.proto.ops[back_edge as usize].jump_target()?;
        let unit =
            self.unit_for(vm, code, Start::Loop(header), &code.sites[back_edge as usize].countdown, Some(frame))?;
        self.count(|statistics| &mut statistics.osr_entries);
        let outer = code.proto.loops.iter().rfind(|found| found.header < header && found.contains(header));
        let countdown = outer.map_or(&code.countdown, |outer| &code.sites[outer.back_edge as usize].countdown);
        if countdown.get() > TURNS_PER_ENTRY {
            countdown.set(countdown.get() - TURNS_PER_ENTRY);
        }
        // SAFETY: the interpreter is waiting in this frame, for which the unit will answer itself.
        unsafe { vm.calling_from(frame.caller.get()) };
        let outcome = unit.continue_frame(vm, frame).map(drop);
        self.free_retired(vm);
        Some(outcome)
    }

    fn resume(&self, vm: &mut Vm, generator: Gc<Generator>) -> Option<Outcome<Value>> {
        let frame = &generator.frame;
        let code = frame.function.code;
        let pc = code.pc_of(frame.site.get());
        let unit = self.by_shortcut(vm, &code.feedback[pc as usize].compiled, code, Start::Resume(pc), Some(frame))?;
        Some(unit.continue_generator(vm, frame))
    }

    unsafe fn search_calls(&self, frame: usize, inlined: usize, search: Search) -> bool {
        // SAFETY: promised by the caller.
        unsafe { self.callers.search(frame, inlined, search) }
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.retired.borrow().iter().for_each(|unit| unit.trace(tracer));
        self.pending.borrow().iter().for_each(|pending| pending.trace(tracer));
        self.journal.iter().for_each(|journal| journal.trace(tracer));
    }

    fn close(&self) {
        self.workshop.get().into_iter().for_each(Workshop::close);
    }
}

impl Jit {
    /// What the modes for testing make of a wait of this many turns.
    fn wait(&self, turns: i32) -> i32 {
        match self.options {
            Options { eager: true, .. } => 1,
            Options { early: true, .. } => (turns / EARLY_FACTOR).max(SHORTEST_EARLY_WAIT),
            _ => turns,
        }
    }

    #[inline]
    fn free_retired(&self, vm: &Vm) {
        if vm.compiled_calls == 0 && !self.retired.borrow().is_empty() {
            self.retired.borrow_mut().clear();
        }
    }

    #[inline]
    fn by_shortcut<'a>(
        &self,
        vm: &mut Vm,
        shortcut: &'a Cell<usize>,
        code: Gc<Code>,
        start: Start,
        frame: Option<&Frame>,
    ) -> Option<&'a Unit> {
        if shortcut.get() == 0 {
            self.unit_for(vm, code, start, &code.countdown, frame)?;
        }
        Unit::at(shortcut)
    }

    /// The unit for a hot entry, compiled now if need be. Otherwise `countdown` is set to when to ask again.
    #[inline]
    fn unit_for(
        &self,
        vm: &mut Vm,
        code: Gc<Code>,
        start: Start,
        countdown: &Cell<i32>,
        frame: Option<&Frame>,
    ) -> Option<Rc<Unit>> {
        let entry = FunctionState::of(&code).entry(start);
        let unit = entry.unit.borrow().clone();
        unit.filter(|unit| !unit.is_invalid.get()).or_else(|| self.replace_unit(vm, code, &entry, countdown, frame))
    }

    #[cold]
    fn replace_unit(
        &self,
        vm: &mut Vm,
        code: Gc<Code>,
        entry: &Rc<Entry>,
        countdown: &Cell<i32>,
        frame: Option<&Frame>,
    ) -> Option<Rc<Unit>> {
        if let Some(old) = entry.unit.take() {
            self.retired.borrow_mut().push(old);
            self.free_retired(vm);
            let generation = entry.generation.replace(entry.generation.get() + 1);
            countdown.set(self.wait(FIRST_WAIT) << generation.min(20));
            return None;
        }
        self.collect_product(vm);
        let is_wanted = entry.unit.borrow().is_none() && entry.refusal.get().is_none();
        if is_wanted && self.is_ready_for(entry) {
            self.compile(vm, code, entry, frame);
        }
        let unit = entry.unit.borrow().clone();
        countdown.set(match (&unit, entry.refusal.get()) {
            (Some(_), _) => 0,
            (_, Some(_)) => i32::MAX,
            _ => self.wait(TURNS_BETWEEN_LOOKS),
        });
        unit.filter(|unit| !unit.is_invalid.get())
    }

    /// The workshop takes one unit at a time, so the next is whichever is then still being interpreted the most.
    fn is_ready_for(&self, entry: &Entry) -> bool {
        let wasted = if entry.generation.get() > 0 { self.rebuilding_time.get() } else { Duration::ZERO };
        let is_affordable = || wasted.max(STARTING_COST) * RUNNING_TO_WAITING <= self.installed_at.elapsed();
        !self.options.in_background || (self.pending.borrow().is_none() && is_affordable())
    }
}
