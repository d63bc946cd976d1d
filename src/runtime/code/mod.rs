//! A function's bytecode, linked to one VM: its constants as values, its globals as variables, and its feedback.

pub mod call_stack;
mod feedback;
pub mod overflow;
mod site;

use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

pub use feedback::{ArrayForm, Feedback, Seen, Silence, Subscript, Target};
pub use site::{Operands, Site, Slot};

use super::{Gc, Module, Symbol, Tracer, TypeSet, Value, Variable, Vm};
use crate::bytecode::{ConstId, GlobalId, Pc, Proto};

/// What the JIT keeps for a function.
pub trait Attachment: Any {
    fn trace(&self, tracer: &mut Tracer);
}

pub struct Code {
    pub proto: Rc<Proto>,
    pub module: Gc<Module>,
    pub register_count: u32,
    /// How many captures and defaults each function value of this code carries.
    pub operand_count: u32,
    /// The number of arguments that can be copied straight into a frame, or `u32::MAX` if calls always need binding.
    pub direct_arity: u32,
    pub constants: Box<[Value]>,
    pub preloaded: Box<[Value]>,
    pub globals: Box<[Gc<Variable>]>,
    pub children: Box<[Gc<Code>]>,
    /// One for each opcode, as is `feedback`.
    pub sites: Box<[Site]>,
    pub feedback: Box<[Feedback]>,
    pub param_types: Box<[Cell<TypeSet>]>,
    /// Calls that the interpreter may still run before it offers one to the JIT.
    pub countdown: Cell<i32>,
    /// The JIT's note of the code that runs a call, or zero.
    pub compiled: Cell<usize>,
    pub attachment: OnceCell<Box<dyn Attachment>>,
}

impl Code {
    #[inline]
    pub fn constant(&self, id: ConstId) -> Value {
        self.constants[id.0 as usize]
    }

    #[inline]
    pub fn symbol(&self, id: ConstId) -> Symbol {
        self.constant(id).as_str().and_then(Gc::as_symbol).expect("string constants are interned")
    }

    #[inline]
    pub fn global(&self, id: GlobalId) -> Gc<Variable> {
        self.globals[id.0 as usize]
    }

    /// Counts an entry, and returns whether the function is hot.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let left = self.countdown.get();
        if left > 0 {
            self.countdown.set(left - 1);
        }
        left <= 0
    }

    #[inline]
    pub fn pc_of(&self, site: *const Site) -> Pc {
        ((site as usize - self.sites.as_ptr() as usize) / size_of::<Site>()) as Pc
    }
}

impl Vm {
    /// `external_bytes` is the size of what it keeps outside the heap.
    pub fn new_code(&mut self, code: Code, external_bytes: usize) -> Gc<Code> {
        let code = self.heap.alloc_unfinalized(code, 0);
        self.heap.finalize_later(code, external_bytes);
        code
    }
}

impl Gc<Code> {
    /// Empties the inline caches. The feedback stays.
    pub fn forget_caches(self) {
        self.sites.iter().for_each(Site::forget_cache);
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.module);
        tracer.values(&self.constants);
        tracer.objects(self.children.iter().copied());
        for (site, feedback) in self.sites.iter().zip(&self.feedback) {
            site.trace(tracer);
            feedback.trace(tracer);
        }
        if let Some(attachment) = self.attachment.get() {
            attachment.trace(tracer);
        }
    }
}
