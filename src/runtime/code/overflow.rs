//! Telling, once, that an integer has outgrown 64 bits in one of some chosen functions.
//!
//! Invariant: until then, such a function's big integers come only from the general routine, and that looks here only
//! the first time that an opcode makes one. So every tier tells at the same moment, and no hot path pays.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::Code;
use super::call_stack::ActiveCall;
use crate::bytecode::{Op, Pc};
use crate::runtime::{Extension, Gc, Outcome, Tag, Tracer, Vm};

/// It must run no script code.
pub type Notice = fn(&mut Vm, ActiveCall) -> Outcome<()>;

#[derive(Default)]
pub struct OverflowWatch {
    watched: RefCell<FxHashSet<Gc<Code>>>,
    notice: Cell<Option<Notice>>,
    has_told: Cell<bool>,
}

impl Extension for OverflowWatch {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.watched.borrow().iter().copied());
    }
}

impl OverflowWatch {
    /// Watches a function and those inside it. If one has overflowed already, that is told now.
    pub fn add(&self, vm: &mut Vm, code: Gc<Code>, notice: Notice) -> Outcome<()> {
        self.notice.set(Some(notice));
        if self.has_told.get() || !self.watched.borrow_mut().insert(code) {
            return Ok(());
        }
        let is_arithmetic = |pc: usize| matches!(code.proto.ops[pc], Op::Binary { .. });
        let has_overflowed = |&pc: &usize| is_arithmetic(pc) && code.sites[pc].results.get().contains(Tag::BigInt);
        match (0..code.sites.len()).find(has_overflowed) {
            Some(pc) => self.overflowed(vm, &code, pc as Pc),
            None => code.children.iter().try_for_each(|&child| self.add(vm, child, notice)),
        }
    }

    pub fn watches(&self, code: Gc<Code>) -> bool {
        self.watched.borrow().contains(&code)
    }

    #[cold]
    pub fn overflowed(&self, vm: &mut Vm, code: &Code, pc: Pc) -> Outcome<()> {
        let watched = self.watched.borrow().iter().copied().find(|watched| std::ptr::eq(&**watched, code));
        let Some((code, notice)) = watched.zip(self.notice.get()) else { return Ok(()) };
        self.has_told.set(true);
        self.watched.borrow_mut().clear();
        notice(vm, ActiveCall { code, pc })
    }
}
