//! When to compile, and when to give up on a unit and compile again.
//!
//! Code is compiled once it has been interpreted for about as long as compiling it will take, so a script never loses
//! much by it. Each recompilation waits twice as long as the one before.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::time::Instant;

use super::build::{self, Request};
use super::codegen::Backend;
use super::unit::{Entry, FunctionState, Link, Start, Unit};
use super::{Jit, Listing, passes};
use crate::bytecode::Pc;
use crate::interp::{self, Registers};
use crate::runtime::activity::Phase;
use crate::runtime::code::Code;
use crate::runtime::frame::Frame;
use crate::runtime::{Function, Gc, Generator, Outcome, Tier, Tracer, TypeSet, Value, Vm};

/// Compiling an opcode takes as long as interpreting it this many times.
const TURNS_PER_OPCODE: usize = 10_000;
/// Compiling anything at all takes as long as interpreting this many opcodes.
const FIXED_COST: usize = 160_000;
/// Entering a compiled loop from the interpreter counts as this many turns of the code around it.
const TURNS_PER_ENTRY: i32 = 8;
/// The turns that feedback gets to settle before the first recompilation.
const FIRST_WAIT: i32 = 1000;
/// From this generation on, code that has never run is compiled with the rest.
const THOROUGH_GENERATION: u32 = 8;
const MAX_OPCODES: usize = 6000;
const MAX_REGISTERS: u32 = 1500;
/// Cranelift and the builder recurse, and may be called with little stack left.
const COMPILER_STACK: usize = 1 << 20;

impl Tier for Jit {
    fn initial_countdown(&self, length: usize) -> i32 {
        if self.options.eager { 1 } else { (TURNS_PER_OPCODE + FIXED_COST / length.max(1)) as i32 }
    }

    fn loaded(&self, code: Gc<Code>) {
        self.journal.iter().for_each(|journal| journal.loaded(code));
    }

    fn call(&self, vm: &mut Vm, function: Gc<Function>, params: &[Value]) -> Option<Outcome<Value>> {
        let code = function.code;
        let unit = self.by_shortcut(vm, &code.get().compiled, code, Start::Call, None)?;
        if !unit.link.as_ref().is_some_and(|link| link.accepts(params)) {
            FunctionState::of(code).current_link(code);
            return None;
        }
        Some(self.run(|| unit.call(vm, function, params)))
    }

    fn run_loop(&self, vm: &mut Vm, frame: &Frame, back_edge: Pc) -> Option<Outcome<()>> {
        let code = frame.function.code;
        let header = code.proto.ops[back_edge as usize].jump_target()?;
        let unit = self.unit_for(vm, code, Start::Loop(header), &code.sites[back_edge as usize].number, Some(frame))?;
        self.count(|statistics| &mut statistics.osr_entries);
        let outer = code.proto.loops.iter().rfind(|found| found.header < header && found.contains(header));
        let countdown = outer.map_or(&code.countdown, |outer| &code.sites[outer.back_edge as usize].number);
        if countdown.get() > TURNS_PER_ENTRY {
            countdown.set(countdown.get() - TURNS_PER_ENTRY);
        }
        Some(self.run(|| unit.continue_frame(vm, frame)).map(drop))
    }

    fn resume(&self, vm: &mut Vm, generator: Gc<Generator>) -> Option<Outcome<Value>> {
        let frame = &generator.get().frame;
        let code = frame.function.code;
        let pc = code.pc_of(frame.site.get());
        let unit =
            self.by_shortcut(vm, &code.get().feedback[pc as usize].compiled, code, Start::Resume(pc), Some(frame))?;
        Some(match self.run(|| unit.continue_frame(vm, frame)) {
            Ok(item) if !item.is_unset() => Ok(item),
            left => interp::continue_frame(vm, frame, left.map(drop)),
        })
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.retired.borrow().iter().for_each(|unit| unit.trace(tracer));
        self.journal.iter().for_each(|journal| journal.trace(tracer));
    }
}

impl Jit {
    #[inline]
    fn run<T>(&self, body: impl FnOnce() -> T) -> T {
        self.running.set(self.running.get() + 1);
        let result = body();
        self.running.set(self.running.get() - 1);
        if self.running.get() == 0 && !self.retired.borrow().is_empty() {
            self.retired.borrow_mut().clear();
        }
        result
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
        let entry = FunctionState::of(code).entry(start);
        let unit = entry.unit.borrow().clone();
        unit.filter(|unit| !unit.is_invalid.get()).or_else(|| self.replace_unit(vm, code, &entry, countdown, frame))
    }

    #[cold]
    fn replace_unit(
        &self,
        vm: &mut Vm,
        code: Gc<Code>,
        entry: &Entry,
        countdown: &Cell<i32>,
        frame: Option<&Frame>,
    ) -> Option<Rc<Unit>> {
        if let Some(old) = entry.unit.take() {
            self.retired.borrow_mut().push(old);
            let generation = entry.generation.replace(entry.generation.get() + 1);
            let first_wait = if self.options.eager { 1 } else { FIRST_WAIT };
            countdown.set(first_wait << generation.min(20));
            return None;
        }
        if entry.refusal.get().is_none() {
            let (started, interrupted) = (Instant::now(), vm.signals.activity.begin(Phase::Compiler));
            let compiled =
                stacker::maybe_grow(COMPILER_STACK, 4 * COMPILER_STACK, || self.compile(vm, code, entry, frame));
            vm.signals.activity.set(interrupted);
            let statistics = self.statistics.get();
            self.statistics
                .set(super::Statistics { compile_time: statistics.compile_time + started.elapsed(), ..statistics });
            match compiled {
                Ok(unit) => {
                    return Some(entry.unit.borrow_mut().insert(unit).clone()).filter(|unit| !unit.is_invalid.get());
                }
                Err(refusal) => drop(entry.refusal.set(refusal)),
            }
        }
        countdown.set(i32::MAX);
        None
    }

    pub(super) fn backend(&self, vm: &mut Vm) -> Result<&Backend, String> {
        self.backend.get_or_init(|| Backend::new(vm, &self.options)).as_ref().map_err(Clone::clone)
    }

    /// The link through which compiled code calls `code`.
    pub(super) fn link(&self, vm: &mut Vm, code: Gc<Code>) -> Option<Rc<Link>> {
        let state = FunctionState::of(code);
        let link = state.current_link(code);
        if link.stub.get().is_none() {
            let stand_in = state.stand_in(vm, code);
            let stub = self.backend(vm).and_then(|backend| backend.compile_stub(&link.params, stand_in)).ok()?;
            if link.target.get() == 0 {
                link.target.set(stub.address);
            }
            link.stub.get_or_init(|| stub);
        }
        Some(link)
    }

    fn compile(&self, vm: &mut Vm, code: Gc<Code>, entry: &Entry, frame: Option<&Frame>) -> Result<Rc<Unit>, String> {
        let backend = self.backend(vm)?;
        let (proto, state, start) = (&code.proto, FunctionState::of(code), entry.start);
        let length = match start {
            Start::Loop(header) => {
                proto.loop_with_header(header).map_or(0, |found| (found.back_edge - header) as usize)
            }
            _ => proto.ops.len(),
        };
        if length > MAX_OPCODES || proto.register_count > MAX_REGISTERS {
            return Err("it is too long to compile".into());
        }
        let link = (start == Start::Call).then(|| state.current_link(code));
        let sample = frame.map(|frame| sample_frame(code, entry, frame));
        let types = link.as_ref().map_or_else(|| entry.types.borrow().clone(), |link| link.params.clone());
        let (is_invalid, invalidated_by) = Default::default();
        let unit = Rc::new(Unit {
            jit: self.this.clone(),
            function: code,
            start,
            is_invalid,
            invalidated_by,
            link,
            parts: OnceCell::new(),
        });
        let request = Request {
            unit: &unit,
            code,
            start,
            types: &types,
            sample: sample.as_deref().filter(|_| entry.trusts_values.get()),
            omits_unreached: entry.generation.get() < THOROUGH_GENERATION,
        };
        let (mut graph, mut needs) = build::build(vm, self, &request);
        passes::optimize(&mut graph, |pass| self.skips(pass), self.options.verifies);
        graph.constants().for_each(|constant| needs.keep_value(constant));

        let title = match start {
            Start::Call => format!("{} at line {}", proto.qualified_name, proto.source.position(proto.span.start).line),
            Start::Loop(pc) => format!("loop in {} at line {}", proto.qualified_name, proto.line_at(pc)),
            Start::Resume(pc) => format!("generator {} from line {}", proto.qualified_name, proto.line_at(pc)),
        };
        let (machine_code, listing) = backend.compile(vm, &graph, &unit, &needs.links, &title)?;
        let listing = if self.options.listing == Some(Listing::Ir) { Some(graph.to_string()) } else { listing };
        self.listings.borrow_mut().extend(listing.map(|listing| format!("; {title}\n{listing}")));
        // Building may have widened the function's own signature.
        if unit.link.as_ref().is_some_and(|link| !Rc::ptr_eq(link, &state.current_link(code))) {
            unit.discard();
        }
        if !unit.is_invalid.get() {
            unit.link.iter().for_each(|link| link.target.set(machine_code.address));
            unit.shortcut().inspect(|shortcut| shortcut.set(Rc::as_ptr(&unit) as usize));
        }
        vm.heap.charge(machine_code.size);
        unit.parts.get_or_init(|| (machine_code, needs));
        self.journal.iter().for_each(|journal| journal.compiled(&unit, &graph, &types, title.clone()));
        self.count(|statistics| &mut statistics.compilations);
        Ok(unit)
    }
}

/// The frame's live registers, whose types are added to those that the entry has seen.
pub(super) fn sample_frame(code: Gc<Code>, entry: &Entry, frame: &Frame) -> Vec<Value> {
    let (Start::Loop(pc) | Start::Resume(pc)) = entry.start else { return Vec::new() };
    let (mut sample, mut types) = (vec![Value::UNSET; code.register_count as usize], entry.types.borrow_mut());
    types.resize(sample.len(), TypeSet::EMPTY);
    for reg in FunctionState::of(code).liveness(code).before(pc).iter() {
        // SAFETY: the frame is the interpreter's, and a live register has been written.
        sample[reg.index()] = unsafe { Registers::of(frame) }.get(reg);
        types[reg.index()] = types[reg.index()] | sample[reg.index()].tag().into();
    }
    sample
}
