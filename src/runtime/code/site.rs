//! An opcode in the form that the interpreter executes.
//!
//! Invariant: a site's operands are of the kind that its routine reads. The two change only together.

use std::cell::Cell;

use super::{Code, Seen};
use crate::bytecode::Reg;
use crate::runtime::frame::Frame;
use crate::runtime::{Class, Gc, Module, Native, Shape, Tracer, TypeSet, Value, Variable};
use crate::syntax::operators::{BinaryOp, UnaryOp};

/// A register, as its distance in bytes from the start of its frame.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Slot(u32);

impl Slot {
    pub fn of(reg: Reg) -> Self {
        Self((size_of::<Frame>() + reg.index() * size_of::<Value>()) as u32)
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0 as usize
    }
}

/// What a routine needs to know of its opcode. The routine knows which kind it has, so the tag is never tested on the way
/// through. A raw pointer is into the function's own opcodes or sites.
#[derive(Clone, Copy, Default)]
#[repr(u8)]
pub enum Operands {
    #[default]
    None,
    Read {
        src: Slot,
    },
    /// `dst` gets `src` or what it holds, or is the cell or list that is given it.
    Transfer {
        dst: Slot,
        src: Slot,
    },
    Constant {
        dst: Slot,
        value: Value,
    },
    Global {
        slot: Slot,
        variable: Gc<Variable>,
    },
    Captured {
        dst: Slot,
        index: u32,
    },
    Unary {
        dst: Slot,
        src: Slot,
        op: UnaryOp,
    },
    Binary {
        dst: Slot,
        lhs: Slot,
        rhs: Slot,
        op: BinaryOp,
    },
    HasKind {
        dst: Slot,
        src: Slot,
        types: TypeSet,
    },
    /// It is taken when its test gives `when`.
    Jump {
        when: bool,
        lhs: Slot,
        rhs: Slot,
        target: *const Site,
    },
    Iterate {
        state: Slot,
        first: Slot,
        second: Slot,
        target: *const Site,
    },
    /// A sequence, and the registers of its items.
    Parts {
        whole: Slot,
        count: u32,
        parts: *const Reg,
    },
    Item {
        item: Slot,
        object: Slot,
        index: Slot,
    },
    Call {
        count: u16,
        dst: Slot,
        callee: Slot,
        receiver: Slot,
        args: *const Reg,
        last_callee: Option<Gc<Code>>,
    },

    // The inline caches. Each is an `AccessPlan` and the holder that it was made for.
    /// `offset` is where the field lies in the instance.
    Field {
        value: Slot,
        object: Slot,
        offset: u32,
        shape: Gc<Shape>,
        field: Gc<Shape>,
    },
    Member {
        dst: Slot,
        object: Slot,
        receiver: Slot,
        module: Gc<Module>,
        variable: Gc<Variable>,
    },
    Method {
        dst: Slot,
        object: Slot,
        receiver: Slot,
        shape: Gc<Shape>,
        variable: Gc<Variable>,
    },
    NativeMethod {
        dst: Slot,
        object: Slot,
        receiver: Slot,
        class: Gc<Class>,
        native: &'static Native,
    },
}

#[derive(Default)]
#[repr(C)]
pub struct Site {
    /// Which of the interpreter's routines runs it. Zero is the general one, which serves any operands.
    pub routine: Cell<u8>,
    /// The feedback of the fast path.
    pub seen: Cell<Seen>,
    /// For a back edge, the turns that are left before its loop is hot.
    pub countdown: Cell<i32>,
    pub results: Cell<TypeSet>,
    pub operands: Cell<Operands>,
}

const _: () = assert!(size_of::<Site>() <= 48, "the dispatch loop reads one for each opcode");

impl Site {
    /// Counts a turn of the loop that this back edge closes, and returns whether the loop is hot.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let left = self.countdown.get();
        if left > 0 {
            self.countdown.set(left - 1);
        }
        left <= 0
    }

    #[inline(always)]
    pub fn saw(&self, flags: Seen) {
        self.seen.set(self.seen.get().with(flags));
    }

    pub fn has_run(&self) -> bool {
        self.seen.get() != Seen::NOTHING || !self.results.get().is_empty()
    }

    #[inline]
    pub fn has_cache(&self) -> bool {
        use Operands::*;
        matches!(self.operands.get(), Field { .. } | Member { .. } | Method { .. } | NativeMethod { .. })
    }

    pub(super) fn forget_cache(&self) {
        if self.has_cache() {
            self.routine.set(0);
            self.operands.set(Operands::None);
        }
    }

    /// A cache's holder keeps the rest of it alive, and the code's module its globals.
    pub(super) fn trace(&self, tracer: &mut Tracer) {
        match self.operands.get() {
            Operands::Call { last_callee, .. } => tracer.objects(last_callee),
            Operands::Field { shape, .. } | Operands::Method { shape, .. } => tracer.object(shape),
            Operands::Member { module, .. } => tracer.object(module),
            Operands::NativeMethod { class, .. } => tracer.object(class),
            _ => {}
        }
    }
}
