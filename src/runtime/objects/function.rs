//! Functions, the variables that they capture, bound methods and generators.

use std::cell::Cell;

use super::Dict;
use crate::bytecode::{Op, Reg};
use crate::runtime::code::Code;
use crate::runtime::frame::Frame;
use crate::runtime::heap::HeapCell;
use crate::runtime::{Gc, Tracer, Value, Vm};

/// The captures follow the object, and then the default values of the parameters. Neither ever changes.
#[repr(C)]
pub struct Function {
    pub code: Gc<Code>,
    /// Attributes that the script has set on the function.
    pub attributes: HeapCell<Option<Gc<Dict>>>,
}

impl Gc<Function> {
    #[inline(always)]
    pub fn operands(&self) -> &[Value] {
        // SAFETY: `new_function` copies this many values, and they never change.
        unsafe { std::slice::from_raw_parts(self.tail(), self.code.operand_count as usize) }
    }

    #[inline(always)]
    pub fn captured(self, index: usize) -> Value {
        self.operands()[index]
    }

    /// One for each of the prototype's `defaulted_params`.
    pub fn defaults(&self) -> &[Value] {
        &self.operands()[self.code.proto.capture_count as usize..]
    }

    /// Its attributes, made if need be.
    pub fn attribute_dict(self, vm: &mut Vm) -> Gc<Dict> {
        let attributes = self.attributes.get().unwrap_or_else(|| vm.new_dict());
        self.write_cell(&self.attributes, Some(attributes));
        attributes
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.code);
        tracer.objects(self.attributes.get());
        tracer.values(self.operands());
    }
}

#[repr(C)]
pub struct VarCell(pub HeapCell<Value>);

impl Gc<VarCell> {
    #[inline(always)]
    pub fn set(self, value: Value) {
        self.write_cell(&self.0, value);
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.value(self.0.get());
    }
}

/// Any callable with its first argument supplied.
#[repr(C)]
pub struct Method {
    pub function: Value,
    pub receiver: Value,
}

impl Gc<Method> {
    pub fn trace(self, tracer: &mut Tracer) {
        tracer.values(&[self.function, self.receiver]);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum GeneratorState {
    Suspended,
    Running,
    Finished,
}

/// A frame that lives on the heap, so that suspending it copies nothing. Its registers follow it.
#[repr(C)]
pub struct Generator {
    pub state: Cell<GeneratorState>,
    /// What the function returned, once it is finished.
    pub result: HeapCell<Value>,
    pub frame: Frame,
}

impl Generator {
    /// Where the frame lies from the start of the object.
    pub const FRAME_OFFSET: usize = crate::runtime::heap::HEADER_SIZE + std::mem::offset_of!(Generator, frame);
}

/// The `yield` that a generator is suspended at.
#[derive(Clone, Copy)]
pub struct Pause {
    /// As in `Op::Yield`.
    pub received: Option<Reg>,
    pub delegate: Option<Reg>,
    /// Whether an error there would enter a handler.
    pub is_guarded: bool,
}

impl Gc<Generator> {
    /// `None` unless it has started and is suspended.
    #[inline]
    pub fn pause(self) -> Option<Pause> {
        let code = self.frame.function.code;
        let pc = (self.state.get() == GeneratorState::Suspended).then(|| code.pc_of(self.frame.site.get()))?;
        match code.proto.ops[pc.checked_sub(1)? as usize] {
            Op::Yield { received, delegate, .. } => {
                Some(Pause { received, delegate, is_guarded: code.proto.handler_at(pc - 1).is_some() })
            }
            _ => None,
        }
    }

    /// Ends it where it is, without running any more of it. Returns false if it is running.
    pub fn abandon(self) -> bool {
        let is_idle = self.state.get() != GeneratorState::Running;
        if is_idle {
            self.state.set(GeneratorState::Finished);
        }
        is_idle
    }

    /// It counts as running while `body` acts on its behalf.
    pub fn occupy<T>(self, body: impl FnOnce() -> T) -> T {
        let state = self.state.replace(GeneratorState::Running);
        let result = body();
        self.state.set(state);
        result
    }

    /// `reg` is one that its [`Pause`] names.
    pub fn register(self, reg: Reg) -> Value {
        self.registers()[reg.index()].get()
    }

    /// As `register`. A delegate may be replaced only by `None`, which ends its loop.
    #[inline]
    pub fn set_register(self, reg: Reg, value: Value) {
        self.registers()[reg.index()].set(value);
        self.references_changed();
    }

    /// Returns the result that it had.
    #[inline]
    pub fn replace_result(self, result: Value) -> Value {
        let old = self.result.get();
        self.write_cell(&self.result, result);
        old
    }

    /// Each always holds a valid value, if perhaps an outdated one.
    #[inline]
    fn registers(&self) -> &[Cell<Value>] {
        // SAFETY: `new_generator` initialises this many registers.
        unsafe { std::slice::from_raw_parts(self.tail(), self.frame.function.code.register_count as usize) }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.object(self.frame.function);
        tracer.value(self.result.get());
        if self.state.get() != GeneratorState::Finished {
            self.registers().iter().for_each(|register| tracer.value(register.get()));
        }
    }
}

impl Vm {
    #[inline]
    pub fn new_function(&mut self, code: Gc<Code>, mut operand: impl FnMut(usize) -> Value) -> Gc<Function> {
        let count = code.operand_count as usize;
        let function =
            self.heap.alloc_with_tail(Function { code, attributes: HeapCell::new(None) }, count * size_of::<Value>());
        // SAFETY: the tail has room for `count` values.
        (0..count).for_each(|index| unsafe { function.tail::<Value>().add(index).write(operand(index)) });
        function
    }

    #[inline]
    pub fn new_cell(&mut self, value: Value) -> Gc<VarCell> {
        self.heap.alloc(VarCell(HeapCell::new(value)))
    }

    #[inline]
    pub fn bind_method(&mut self, function: Value, receiver: Value) -> Value {
        self.heap.alloc(Method { function, receiver }).into()
    }

    /// `params` has one value for each parameter.
    pub fn new_generator(&mut self, function: Gc<Function>, params: &[Value]) -> Gc<Generator> {
        let code = function.code;
        let count = code.register_count as usize;
        let state = Cell::new(GeneratorState::Suspended);
        let generator = Generator { state, result: HeapCell::new(Value::NONE), frame: Frame::detached(function) };
        let generator = self.heap.alloc_with_tail(generator, count * size_of::<Value>());
        let values = params.iter().chain(&code.preloaded).copied().chain(std::iter::repeat(Value::UNSET));
        // SAFETY: the tail has room for `count` values.
        values
            .take(count)
            .enumerate()
            .for_each(|(index, value)| unsafe { generator.tail::<Value>().add(index).write(value) });
        generator
    }
}
