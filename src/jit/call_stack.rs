//! Finding the calls that machine frames stand for.
//!
//! Compiled code that calls the runtime leaves its frame pointer and its [`Inlined`] calls in the VM's activation. A
//! call from one unit to another leaves nothing, and is looked up by its return address.
//!
//! Invariant: every unit and stub starts its frame with its caller's frame pointer and its return address.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::ir::{Graph, Opcode, Val};
use super::unit::Unit;
use crate::runtime::code::call_stack::{ActiveCall, Search};

/// The calls of one snapshot, outermost first.
pub struct Inlined(Box<[ActiveCall]>);

impl Inlined {
    fn search(&self, search: Search) -> bool {
        self.0.iter().rev().any(|&call| search(call))
    }
}

/// What a unit's frame stands for at each of its calls.
#[derive(Default)]
pub struct CallTable {
    /// One for each of the graph's frame shapes. The code holds their addresses.
    inlined: Box<[Inlined]>,
    /// The offset at which each call of another unit starts, in order, and its frame shape.
    direct_calls: Vec<(u32, u32)>,
    /// Of the unit's own function, without its entrance.
    size: usize,
}

impl CallTable {
    pub fn of(graph: &Graph) -> Self {
        let inlined = graph.frame_shapes.iter().map(|frames| {
            Inlined(frames.iter().map(|frame| ActiveCall { code: frame.place.code, pc: frame.place.pc }).collect())
        });
        Self { inlined: inlined.collect(), ..Self::default() }
    }

    pub fn address_of(&self, shape: u32) -> usize {
        std::ptr::from_ref(&self.inlined[shape as usize]) as usize
    }

    /// Takes the labels and the size of the finished function.
    pub fn locate_calls(&mut self, graph: &Graph, labels: &[(u32, Val)], size: usize) {
        let calls = labels.iter().filter(|&&(_, value)| matches!(graph[value].op, Opcode::CallCompiled { .. }));
        let shapes = calls.filter_map(|&(offset, value)| match graph[graph[value].exit?.state].op {
            Opcode::Snapshot(shape) => Some((offset, shape)),
            _ => None,
        });
        (self.direct_calls, self.size) = (shapes.collect(), size);
    }

    fn returning_to(&self, offset: usize) -> Option<&Inlined> {
        let earlier = self.direct_calls.partition_point(|&(start, _)| (start as usize) < offset);
        let &(_, shape) = self.direct_calls[..earlier].last().filter(|_| offset <= self.size)?;
        Some(&self.inlined[shape as usize])
    }
}

/// The units that call others, by the address of their code.
#[derive(Default)]
pub struct Callers(RefCell<BTreeMap<usize, Weak<Unit>>>);

impl Callers {
    pub fn add(&self, unit: &Rc<Unit>) {
        if !unit.code().calls.direct_calls.is_empty() {
            self.0.borrow_mut().insert(unit.code().address, Rc::downgrade(unit));
        }
    }

    pub fn remove(&self, address: usize) {
        self.0.borrow_mut().remove(&address);
    }

    /// # Safety
    /// As for [`Tier::search_calls`](crate::runtime::Tier::search_calls).
    pub unsafe fn search(&self, mut frame: usize, inlined: usize, search: Search) -> bool {
        // SAFETY: the running unit owns it.
        if unsafe { (inlined as *const Inlined).as_ref() }.is_some_and(|inlined| inlined.search(search)) {
            return true;
        }
        while frame != 0 {
            // SAFETY: it is the live frame of a unit or a stub: see the invariant.
            let [outer, return_address] = unsafe { *(frame as *const [usize; 2]) };
            let unit = self.0.borrow().range(..return_address).next_back().and_then(|(_, unit)| unit.upgrade());
            let code = unit.as_ref().map(|unit| unit.code());
            match code.and_then(|code| code.calls.returning_to(return_address - code.address)) {
                Some(inlined) if inlined.search(search) => return true,
                Some(_) => frame = outer,
                // Rust made this call.
                None => break,
            }
        }
        false
    }
}
