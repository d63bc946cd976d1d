//! Compiled units, and what the JIT remembers about each function.
//!
//! Invariant: once a unit is invalid nothing enters it, though it may still be running; its pages are freed only when no
//! compiled code is on the stack.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::ptr::NonNull;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashSet;

use super::Jit;
use super::codegen::{MachineCode, Stub};
use super::ir::state::Place;
use crate::bytecode::{Liveness, Pc};
use crate::runtime::code::{Attachment, Code};
use crate::runtime::heap::Header;
use crate::runtime::watch::{Change, Dependent, Watchers};
use crate::runtime::{Function, Gc, Tracer, TypeSet, Value, Vm};

/// Where a unit is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Call,
    /// At a loop's header, by on-stack replacement. The unit ends where the loop does.
    Loop(Pc),
    /// Where a generator was suspended.
    Resume(Pc),
}

impl Start {
    pub fn pc(self) -> Pc {
        if let Self::Loop(pc) | Self::Resume(pc) = self { pc } else { 0 }
    }
}

/// What a unit's code refers to.
#[derive(Default)]
pub struct Dependencies {
    objects: FxHashSet<NonNull<Header>>,
    pub links: Vec<(Rc<Link>, Gc<Code>)>,
    /// The addresses of the `Watchers` that know of the unit.
    pub watched: FxHashSet<usize>,
    /// Each call that was inlined, and its callee.
    pub inlined: Vec<(Place, Gc<Code>)>,
}

impl Dependencies {
    pub fn keep<T>(&mut self, object: Gc<T>) {
        self.objects.insert(object.header().into());
    }

    pub fn keep_value(&mut self, value: Value) {
        self.objects.extend(value.header().map(NonNull::from));
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        for object in &self.objects {
            // SAFETY: the object was alive when the unit was built, and has been traced ever since.
            tracer.header(unsafe { object.as_ref() });
        }
    }
}

pub struct Unit {
    pub jit: Weak<Jit>,
    pub function: Gc<Code>,
    pub start: Start,
    /// The code tests this before it relies on an assumption.
    pub is_invalid: Cell<bool>,
    pub invalidated_by: Cell<Option<Change>>,
    /// For a unit that starts with a call.
    pub link: Option<Rc<Link>>,
    pub parts: OnceCell<(MachineCode, Dependencies)>,
}

impl Unit {
    pub fn code(&self) -> &MachineCode {
        &self.parts.get().expect("only a finished unit is run").0
    }

    /// Where a valid unit leaves its address, for entries that are too frequent to search for it.
    pub fn shortcut(&self) -> Option<&Cell<usize>> {
        match self.start {
            Start::Call => Some(&self.function.compiled),
            Start::Resume(pc) => Some(&self.function.feedback[pc as usize].compiled),
            Start::Loop(_) => None,
        }
    }

    pub fn title(&self) -> String {
        let proto = &self.function.proto;
        match self.start {
            Start::Call => format!("{} at line {}", proto.qualified_name, proto.source.position(proto.span.start).line),
            Start::Loop(pc) => format!("loop in {} at line {}", proto.qualified_name, proto.line_at(pc)),
            Start::Resume(pc) => format!("generator {} from line {}", proto.qualified_name, proto.line_at(pc)),
        }
    }

    /// Whether a call may pass it these.
    #[inline(always)]
    pub fn accepts(&self, params: &[Value]) -> bool {
        let suits = |(types, param): (&TypeSet, &Value)| types.contains(param.tag());
        self.link.as_ref().is_some_and(|link| link.params.iter().zip(params).all(suits))
    }

    pub fn discard(&self) {
        if !self.is_invalid.replace(true) {
            self.link.iter().for_each(|link| link.unbind());
            self.shortcut().inspect(|shortcut| shortcut.set(0));
            if let Some(jit) = self.jit.upgrade() {
                jit.count(|statistics| &mut statistics.invalidations);
                jit.journal.iter().for_each(|journal| journal.discarded(self));
            }
        }
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.function);
        self.parts.get().into_iter().for_each(|(_, needs)| needs.trace(tracer));
    }
}

impl Drop for Unit {
    fn drop(&mut self) {
        if let Some((jit, (code, _))) = self.jit.upgrade().zip(self.parts.get()) {
            jit.callers.remove(code.address);
        }
    }
}

impl Dependent for Unit {
    fn invalidate(&self, change: Change) {
        self.invalidated_by.set(self.invalidated_by.get().or(Some(change)));
        self.discard();
    }
}

/// The slot through which compiled code calls a function, with arguments of fixed types.
pub struct Link {
    /// The function's machine code, or else the stub.
    pub target: Cell<usize>,
    /// Each is one type, passed unboxed, or any.
    pub params: Vec<TypeSet>,
    /// Passes a call on to the interpreter. It is made when the first caller is compiled.
    pub stub: OnceCell<Stub>,
    /// The callers, which are invalidated when the function needs wider types.
    pub watchers: Watchers,
}

impl Link {
    fn unbind(&self) {
        self.target.set(self.stub.get().map_or(0, |stub| stub.address));
    }

    pub fn adopt(&self, stub: Stub) {
        self.stub.get_or_init(|| stub);
        if self.target.get() == 0 {
            self.unbind();
        }
    }
}

/// One place where compiled code can take over, and its history.
pub struct Entry {
    pub start: Start,
    pub unit: RefCell<Option<Rc<Unit>>>,
    /// How many units it has had before.
    pub generation: Cell<u32>,
    /// For an existing frame, every type that each register has had here.
    pub types: RefCell<Vec<TypeSet>>,
    /// Whether the values of the registers, not just their types, may be taken as typical.
    pub trusts_values: Cell<bool>,
    /// Why it cannot be compiled.
    pub refusal: OnceCell<String>,
}

#[derive(Default)]
pub struct FunctionState {
    liveness: OnceCell<Rc<Liveness>>,
    stand_in: OnceCell<Gc<Function>>,
    pub link: RefCell<Option<Rc<Link>>>,
    pub entries: RefCell<Vec<Rc<Entry>>>,
}

impl FunctionState {
    #[inline]
    pub fn of(code: &Code) -> &Self {
        let attachment: &dyn Any = &**code.attachment.get_or_init(|| Box::<Self>::default());
        attachment.downcast_ref().expect("only the JIT attaches anything")
    }

    pub fn liveness(&self, code: Gc<Code>) -> Rc<Liveness> {
        self.liveness.get_or_init(|| Rc::new(Liveness::of(&code.proto))).clone()
    }

    /// For code without captures, a function that a frame can have in place of the one that was really called.
    pub fn stand_in(&self, vm: &mut Vm, code: Gc<Code>) -> Option<Gc<Function>> {
        (code.proto.capture_count == 0).then(|| *self.stand_in.get_or_init(|| vm.new_function(code, |_| Value::NONE)))
    }

    #[inline]
    pub fn entry(&self, start: Start) -> Rc<Entry> {
        let found = self.entries.borrow().iter().find(|entry| entry.start == start).cloned();
        found.unwrap_or_else(|| {
            let (unit, generation, types, refusal) = Default::default();
            let entry = Rc::new(Entry { start, unit, generation, types, trusts_values: Cell::new(true), refusal });
            self.entries.borrow_mut().push(entry.clone());
            entry
        })
    }

    /// The link for the argument types seen so far.
    pub fn current_link(&self, code: Gc<Code>) -> Rc<Link> {
        let types = code.param_types.iter().map(|seen| seen.get().single().map_or(TypeSet::ANY, TypeSet::of));
        let params: Vec<_> = types.collect();
        let mut link = self.link.borrow_mut();
        if let Some(old) = link.take_if(|link| link.params != params) {
            self.entry(Start::Call).unit.borrow().iter().for_each(|unit| unit.invalidate(Change::Signature));
            old.watchers.notify(Change::Signature);
        }
        let new =
            || Rc::new(Link { target: Cell::new(0), params, stub: OnceCell::new(), watchers: Watchers::default() });
        link.get_or_insert_with(new).clone()
    }
}

impl Attachment for FunctionState {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.stand_in.get().copied());
        self.entries.borrow().iter().for_each(|entry| entry.unit.borrow().iter().for_each(|unit| unit.trace(tracer)));
    }
}
