//! Leaving compiled code: rebuilding the interpreter's frames, inlined ones and virtual objects included, and learning
//! from the guard that failed.
//!
//! Invariant: every value is read from the mailbox and stored in a frame before any script code runs or any safepoint is
//! reached.

use std::cell::Cell;
use std::rc::Rc;

use super::Jit;
use super::compilation::sample_frame;
use super::ir::field::Access;
use super::ir::layout::Layout;
use super::ir::state::{Cause, FrameKind, FrameShape, Place, Reason};
use super::native::{self, Mailbox};
use super::unit::{FunctionState, Unit};
use crate::interp::{self, Reentry, Registers, general};
use crate::runtime::code::call_stack::Runner;
use crate::runtime::frame::Frame;
use crate::runtime::heap::Header;
use crate::runtime::{Outcome, Raised, Tag, TypeSet, Value, Vm};

/// A guard may fail this often before its unit is compiled again: an exit costs far less than a compilation.
const TOLERATED_FAILURES: u64 = 3;

/// Likewise for an error that is then caught by a handler which the unit left out.
const TOLERATED_ERRORS: u64 = 500;

/// Where an exit finds one value.
#[derive(Clone, Copy)]
pub enum Source {
    Constant(Value),
    /// A payload at this index of the mailbox.
    Unboxed(Tag, usize),
    /// A tag at this index, and a payload after it.
    Boxed(usize),
    /// One of the recipe's objects.
    Object(usize),
}

/// How to rebuild the state that one snapshot describes.
#[derive(Default)]
pub struct Recipe {
    pub frames: Vec<FrameShape>,
    /// Each refers only to the ones before it.
    pub objects: Vec<(Layout, Vec<Source>)>,
    pub values: Vec<Source>,
}

pub struct ExitRecord {
    pub cause: Cause,
    pub recipe: Rc<Recipe>,
    /// The guard did not really fail.
    pub is_stress: bool,
    pub count: Cell<u64>,
}

/// Runs the rest of a call in the interpreter. For a unit that continues an existing frame, it only puts that frame in
/// order, and gives unset or the error that the opcode at the frame's site threw.
pub fn leave(vm: &mut Vm, unit: &Unit, exit: usize) -> Outcome<Value> {
    let jit = unit.jit.upgrade().expect("the VM owns the JIT");
    let (exit, mailbox) = (&unit.code().exits[exit], jit.mailbox());
    jit.journal.iter().for_each(|journal| journal.leaving(exit));
    let values = read_values(vm, mailbox, &exit.recipe);
    if exit.is_stress {
        // Irregular intervals that grow, so that every kind of guard fails but long loops still finish.
        let count = jit.statistics().deopts;
        mailbox.stress.set(1 + (count.wrapping_mul(0x9e37_79b9) >> 8) as i64 % (4 + count as i64 / 8).min(4000));
    }
    let reason = exit.cause.reason;
    if !matches!(reason, Reason::Finished | Reason::Threw | Reason::Entry) {
        jit.count(|statistics| &mut statistics.deopts);
    }
    let rebuilt = Rebuild { jit: &jit, unit, exit };
    if reason == Reason::Entry && vm.depth > vm.depth_limit {
        return Err(vm.too_deep(""));
    }
    rebuilt.frames(vm, &exit.recipe.frames, &values)
}

fn read_values(vm: &mut Vm, mailbox: &Mailbox, recipe: &Recipe) -> Vec<Value> {
    let mut objects = Vec::with_capacity(recipe.objects.len());
    // SAFETY: the exit's code stored what its recipe describes.
    let read = |objects: &[Value], source: Source| unsafe {
        match source {
            Source::Constant(value) => value,
            Source::Unboxed(tag, index) => mailbox.value(tag, index),
            Source::Boxed(index) => mailbox.value(Tag::ALL[mailbox.values[index].get() as usize], index + 1),
            Source::Object(index) => objects[index],
        }
    };
    for (layout, sources) in &recipe.objects {
        let object = materialize(vm, layout, sources.iter().map(|&source| read(&objects, source)));
        objects.push(object);
    }
    recipe.values.iter().map(|&source| read(&objects, source)).collect()
}

/// Makes an object just as an `Alloc` instruction would have.
fn materialize(vm: &mut Vm, layout: &Layout, fields: impl Iterator<Item = Value>) -> Value {
    let mut description = vec![0u64; if layout.is_view() { layout.size.div_ceil(8) } else { 0 }];
    // SAFETY: the layout's fields lie within its size, and together make a valid object of its type.
    unsafe {
        let object = match layout.is_view() {
            true => description.as_mut_ptr().cast(),
            false => vm.heap.alloc_blank(layout.kind, layout.size).expect("small objects are never refused").as_ptr(),
        };
        object.cast::<u64>().write(layout.header_word());
        for (field, value) in layout.fields.iter().zip(fields) {
            let place: *mut Header = object.byte_add(field.offset as usize);
            match field.access {
                Access::I8 | Access::U8 => place.cast::<u8>().write(value.bits() as u8),
                Access::I16 | Access::U16 => place.cast::<u16>().write(value.bits() as u16),
                Access::I32 | Access::U32 => place.cast::<u32>().write(value.bits() as u32),
                Access::Word | Access::Address => place.cast::<u64>().write(value.bits()),
                Access::Value | Access::Payload => place.cast::<Value>().write(value),
            }
        }
        let object = if layout.is_view() { native::make_view(vm, object.cast()) } else { object as u64 };
        Value::from_parts(layout.ty.single().expect("an object has one type"), object)
    }
}

struct Rebuild<'a> {
    jit: &'a Jit,
    unit: &'a Unit,
    exit: &'a ExitRecord,
}

impl Rebuild<'_> {
    /// Rebuilds the first of `shapes` and runs it to its end, after doing the same for the ones that it called.
    fn frames(&self, vm: &mut Vm, shapes: &[FrameShape], values: &[Value]) -> Outcome<Value> {
        if shapes[0].kind == FrameKind::Existing {
            // SAFETY: this is the address that the unit was entered with, and the interpreter is waiting in that frame.
            let frame = unsafe { &*(values[0].bits() as *const Frame) };
            // SAFETY: as above.
            return self.fill(vm, frame, unsafe { Registers::of(frame) }, shapes, values).map(|()| Value::UNSET);
        }
        let function = values[0].as_function().expect("a call's first value is its function");
        interp::push_frame(vm, function, |vm, frame, regs| {
            let reentry = self.fill(vm, frame, regs, shapes, values);
            interp::continue_frame(vm, frame, reentry)
        })
    }

    /// Leaves the frame's site at the opcode to run next, or the one that threw.
    fn fill(&self, vm: &mut Vm, frame: &Frame, regs: Registers, shapes: &[FrameShape], values: &[Value]) -> Reentry {
        let (shape, inner) = (&shapes[0], &shapes[1..]);
        let (own, rest) = values[shape.kind.leading_values()..].split_at(shape.regs.len());
        shape.regs.iter().zip(own).for_each(|(&reg, &value)| regs.set(reg, value));
        let Place { code, pc } = shape.place;
        frame.site.set(shape.place.site());
        let Some(callee) = inner.first() else {
            self.jit.journal.iter().for_each(|journal| journal.left(self.unit, self.exit, shape.place, regs));
            return match self.exit.cause.reason {
                Reason::Threw => {
                    self.learn_of_error();
                    Err(Raised::already_pending(vm))
                }
                Reason::Entry => vm.safepoint(),
                _ => {
                    self.learn(frame, regs);
                    Ok(())
                }
            };
        };
        let constructed = (callee.kind == FrameKind::Constructor).then(|| rest[1]);
        let jumps = vm.activate(Runner::Deoptimiser, |vm| {
            // SAFETY: the frame is waiting at its site for this very call.
            unsafe { vm.calling_from(frame) };
            vm.depth += 1;
            let result = self.frames(vm, inner, rest);
            vm.depth -= 1;
            general::complete(vm, &code, pc, regs, result?, constructed)
        })?;
        let next = shape.place.op().jump_target().filter(|_| jumps).unwrap_or(pc + 1);
        frame.site.set(&code.sites[next as usize]);
        Ok(())
    }

    /// The interpreter widens most feedback by running the opcode again. This does the rest, and decides the unit's fate.
    fn learn(&self, frame: &Frame, regs: Registers) {
        let Self { unit, exit, .. } = *self;
        let Cause { reason, place, breadth, speculated_in } = exit.cause;
        if exit.is_stress || reason == Reason::Finished {
            return;
        }
        exit.count.set(exit.count.get() + 1);
        match reason {
            Reason::EntryType => {
                let entry = FunctionState::of(&unit.function).entry(unit.start);
                let before = entry.types.borrow().clone();
                sample_frame(unit.function, &entry, frame);
                entry.trusts_values.set(entry.trusts_values.get() && before != *entry.types.borrow());
                return unit.discard();
            }
            Reason::ResultType => self.record_results(place, regs),
            _ => {}
        }
        if unit.is_invalid.get() || (exit.count.get() <= TOLERATED_FAILURES && !self.jit.options.eager) {
            return;
        }
        let blamed = match (reason, &speculated_in) {
            (Reason::Unreached, _) => None,
            // The next unit will know more, so this is no sign that speculating here is hopeless.
            _ if place.breadth() > breadth => None,
            (_, Some(back_edge)) => Some(&back_edge.feedback().hoisting_failures),
            _ => Some(&place.feedback().failures),
        };
        blamed.inspect(|failures| failures.set(failures.get().saturating_add(1)));
        unit.discard();
    }

    /// A handler that had not run when the unit was compiled may since have become part of the routine.
    fn learn_of_error(&self) {
        let count = self.exit.count.replace(self.exit.count.get() + 1);
        let mut places = self.exit.recipe.frames.iter().map(|frame| frame.place);
        if count == TOLERATED_ERRORS && places.any(|place| place.code.proto.handler_at(place.pc).is_some()) {
            self.unit.discard();
        }
    }

    /// The opcode has finished and will not be run again, so its results are recorded here.
    fn record_results(&self, place: Place, regs: Registers) {
        let rebuilt = &self.exit.recipe.frames.last().expect("a state has a frame").regs;
        let (outputs, are_parts) = place.results();
        for (index, &reg) in outputs.iter().enumerate().filter(|(_, reg)| rebuilt.contains(reg)) {
            if are_parts {
                place.feedback().add_part(index, regs.get(reg))
            } else {
                TypeSet::record(&place.site().results, regs.get(reg))
            }
        }
    }
}
