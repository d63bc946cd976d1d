//! One compilation: building a unit's graph, handing it to the workshop, and putting the machine code into service.
//!
//! Invariant: a unit watches its assumptions from the moment that it is built, so one that breaks while the workshop has
//! the graph leaves a unit that is never entered.

use std::cell::OnceCell;
use std::io::Write;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::build::{self, Request};
use super::codegen::{Addresses, Callee, Compiled, Linkage};
use super::native::Mailbox;
use super::unit::{Dependencies, Entry, FunctionState, Link, Start, Unit};
use super::workshop::{Job, Product, Workshop};
use super::{Jit, Listing};
use crate::interp::Registers;
use crate::runtime::activity::Phase;
use crate::runtime::code::Code;
use crate::runtime::frame::Frame;
use crate::runtime::{Gc, Tracer, TypeSet, Value, Vm};

/// From this generation on, code that has never run is compiled with the rest.
const THOROUGH_GENERATION: u32 = 8;
const MAX_OPCODES: usize = 6000;
const MAX_REGISTERS: u32 = 1500;
/// Cranelift and the builder recurse, and may be called with little stack left.
const COMPILER_STACK: usize = 1 << 20;

/// A unit that is waiting for its machine code.
pub struct Pending {
    entry: Rc<Entry>,
    unit: Rc<Unit>,
    needs: Dependencies,
    types: Vec<TypeSet>,
}

impl Pending {
    pub fn trace(&self, tracer: &mut Tracer) {
        self.unit.trace(tracer);
        self.needs.trace(tracer);
    }
}

impl Jit {
    pub(super) fn mailbox(&self) -> &Mailbox {
        self.mailbox.get_or_init(Mailbox::new)
    }

    /// Afterwards the entry has a unit or a refusal, or is pending.
    pub(super) fn compile(&self, vm: &mut Vm, code: Gc<Code>, entry: &Rc<Entry>, frame: Option<&Frame>) {
        let refusal = self.refusal.get().cloned().or_else(|| too_long(code, entry.start));
        if let Some(refusal) = refusal {
            return drop(entry.refusal.set(refusal));
        }
        let (started, interrupted) = (Instant::now(), vm.signals.activity.begin(Phase::Compiler));
        stacker::maybe_grow(COMPILER_STACK, 4 * COMPILER_STACK, || {
            let (pending, job) = self.prepare(vm, code, entry, frame);
            self.pending.replace(Some(pending));
            if entry.generation.get() > 0 {
                self.rebuilding_time.set(self.rebuilding_time.get() + started.elapsed());
            }
            let addresses = Addresses::of(vm, self.mailbox());
            let workshop = self.workshop.get_or_init(|| Workshop::new(self.options.clone(), addresses));
            workshop.submit(job).into_iter().for_each(|product| self.put_into_service(vm, product));
        });
        vm.signals.activity.set(interrupted);
        self.charge(started.elapsed());
    }

    /// Takes whatever the workshop's thread has finished.
    pub(super) fn collect_product(&self, vm: &mut Vm) {
        if let Some(product) = self.workshop.get().and_then(Workshop::finished) {
            self.charge(product.time);
            self.put_into_service(vm, product);
        }
    }

    fn charge(&self, time: Duration) {
        let mut statistics = self.statistics.get();
        statistics.compile_time += time;
        self.statistics.set(statistics);
    }

    fn prepare(&self, vm: &mut Vm, code: Gc<Code>, entry: &Rc<Entry>, frame: Option<&Frame>) -> (Pending, Job) {
        let start = entry.start;
        let link = (start == Start::Call).then(|| FunctionState::of(&code).current_link(code));
        let sample = frame.map(|frame| sample_frame(code, entry, frame));
        let types = link.as_ref().map_or_else(|| entry.types.borrow().clone(), |link| link.params.clone());
        let (is_invalid, invalidated_by) = Default::default();
        let jit = self.this.clone();
        let unit =
            Rc::new(Unit { jit, function: code, start, is_invalid, invalidated_by, link, parts: OnceCell::new() });
        let request = Request {
            unit: &unit,
            code,
            start,
            types: &types,
            sample: sample.as_deref().filter(|_| entry.trusts_values.get()),
            omits_unreached: entry.generation.get() < THOROUGH_GENERATION,
        };
        let (graph, mut needs) = build::build(vm, self, &request);
        graph.constants().for_each(|constant| needs.keep_value(constant));
        let linkage = Linkage {
            unit: Rc::as_ptr(&unit) as usize,
            is_invalid: unit.is_invalid.as_ptr() as usize,
            param_count: unit.link.as_ref().map_or(0, |link| link.params.len()),
            callees: needs.links.iter().map(|(link, code)| callee(vm, link, *code)).collect(),
        };
        (Pending { entry: entry.clone(), unit, needs, types }, Job { graph, linkage })
    }

    fn put_into_service(&self, vm: &mut Vm, Product { graph, compiled, .. }: Product) {
        let pending = self.pending.take().expect("each product has its unit");
        let Pending { entry, unit, mut needs, types } = pending;
        let Compiled { code: machine_code, stubs, listing } = match compiled {
            Ok(compiled) => compiled,
            Err(refusal) => return drop(entry.refusal.set(refusal)),
        };
        graph.constants().for_each(|constant| needs.keep_value(constant));
        needs.links.iter().zip(stubs).for_each(|((link, _), stub)| stub.into_iter().for_each(|stub| link.adopt(stub)));

        let listing = if self.options.listing == Some(Listing::Ir) { Some(graph.to_string()) } else { listing };
        self.listings.borrow_mut().extend(listing.map(|listing| format!("; {}\n{listing}", unit.title())));
        if let Some(mut map) = self.options.perf_map.as_deref() {
            // A profile with a name missing is no reason to stop the script.
            let line = format!("{:x} {:x} {}\n", machine_code.address, machine_code.size, unit.title());
            let _ = map.write_all(line.as_bytes());
        }
        // Building, or a call since then, may have widened the function's own signature.
        let code = unit.function;
        if unit.link.as_ref().is_some_and(|link| !Rc::ptr_eq(link, &FunctionState::of(&code).current_link(code))) {
            unit.discard();
        }
        if !unit.is_invalid.get() {
            unit.link.iter().for_each(|link| link.target.set(machine_code.address));
            unit.shortcut().inspect(|shortcut| shortcut.set(Rc::as_ptr(&unit) as usize));
        }
        vm.heap.charge(machine_code.size);
        unit.parts.get_or_init(|| (machine_code, needs));
        self.callers.add(&unit);
        self.journal.iter().for_each(|journal| journal.compiled(&unit, &graph, &types, unit.title()));
        self.count(|statistics| &mut statistics.compilations);
        entry.unit.replace(Some(unit));
    }
}

fn too_long(code: Gc<Code>, start: Start) -> Option<String> {
    let proto = &code.proto;
    let length = match start {
        Start::Loop(header) => proto.loop_with_header(header).map_or(0, |found| (found.back_edge - header) as usize),
        _ => proto.ops.len(),
    };
    (length > MAX_OPCODES || proto.register_count > MAX_REGISTERS).then(|| "it is too long to compile".into())
}

fn callee(vm: &mut Vm, link: &Link, code: Gc<Code>) -> Callee {
    Callee {
        slot: link.target.as_ptr() as usize,
        params: link.params.clone(),
        needs_stub: link.stub.get().is_none(),
        stand_in: FunctionState::of(&code).stand_in(vm, code).map(Gc::address),
    }
}

/// The frame's live registers, whose types are added to those that the entry has seen.
pub(super) fn sample_frame(code: Gc<Code>, entry: &Entry, frame: &Frame) -> Vec<Value> {
    let (Start::Loop(pc) | Start::Resume(pc)) = entry.start else { return Vec::new() };
    let (mut sample, mut types) = (vec![Value::UNSET; code.register_count as usize], entry.types.borrow_mut());
    types.resize(sample.len(), TypeSet::EMPTY);
    for reg in FunctionState::of(&code).liveness(code).before(pc).iter() {
        // SAFETY: the frame is the interpreter's, and a live register has been written.
        sample[reg.index()] = unsafe { Registers::of(frame) }.get(reg);
        types[reg.index()] = types[reg.index()] | sample[reg.index()].tag().into();
    }
    sample
}
