//! The boundary between Rust and machine code: calling a unit, and the entry points that its instructions call.
//!
//! Invariant: nothing unwinds across it. An error is a pending exception and a result with the tag [`RawValue::THREW`].

use std::cell::Cell;

use super::ir::field::Field;
use super::unit::Unit;
use crate::bytecode::Pc;
use crate::interp::{Registers, general};
use crate::runtime::code::Code;
use crate::runtime::code::call_stack::Runner;
use crate::runtime::frame::Frame;
use crate::runtime::{Args, Function, Gc, List, NdArray, Outcome, Raised, Storage, Tag, Value, Vm};

/// A value in two registers, or the news of an error.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct RawValue {
    tag: u64,
    bits: u64,
}

impl RawValue {
    /// The last bit of a set of types, which no tag has.
    pub const THREW: u64 = 63;

    /// A value that is only ever tested for its tag.
    pub fn empty(tag: Tag) -> Self {
        Self { tag: tag as u64, bits: 0 }
    }

    #[inline(always)]
    fn into_outcome(self, vm: &Vm) -> Outcome<Value> {
        if self.tag == Self::THREW {
            return Err(Raised::already_pending(vm));
        }
        // SAFETY: compiled code returns only values that it was given or has made.
        Ok(unsafe { Value::from_parts(std::mem::transmute::<u64, Tag>(self.tag), self.bits) })
    }
}

impl From<Value> for RawValue {
    #[inline(always)]
    fn from(value: Value) -> Self {
        Self { tag: value.tag() as u64, bits: value.bits() }
    }
}

impl From<Outcome<Value>> for RawValue {
    #[inline(always)]
    fn from(outcome: Outcome<Value>) -> Self {
        outcome.map_or(Self { tag: Self::THREW, bits: 0 }, Self::from)
    }
}

/// Where compiled code leaves the operands of a rare call, and the values of an exit.
#[repr(C)]
pub struct Mailbox {
    pub function: Cell<usize>,
    pub operand: [Cell<u64>; 3],
    /// The one or two words that the function gave.
    pub result: [Cell<u64>; 2],
    /// Under stress, how many more guards pass before one is made to fail.
    pub stress: Cell<i64>,
    pub values: [Cell<u64>; Self::CAPACITY],
}

impl Mailbox {
    pub const CAPACITY: usize = 2048;

    pub fn new() -> Box<Self> {
        let (function, operand, result) = Default::default();
        Box::new(Self {
            function,
            operand,
            result,
            stress: Cell::new(1),
            values: std::array::from_fn(|_| Cell::new(0)),
        })
    }

    /// # Safety
    /// The exit that is being taken must have stored a payload of this type at `index`.
    pub unsafe fn value(&self, tag: Tag, index: usize) -> Value {
        // SAFETY: promised by the caller.
        unsafe { Value::from_parts(tag, self.values[index].get()) }
    }
}

/// What every unit has for Rust to call. It takes the VM only so that Rust knows that the VM may change.
type Entrance = unsafe extern "C" fn(depth: usize, first: usize, params: *const Value, vm: *mut Vm) -> RawValue;

impl Unit {
    /// The unit that has left its address in a shortcut.
    #[inline]
    pub fn at(shortcut: &Cell<usize>) -> Option<&Self> {
        // SAFETY: a unit clears its shortcut when it becomes invalid, and is freed only later, when no code is running.
        unsafe { (shortcut.get() as *const Self).as_ref() }
    }

    #[inline(always)]
    fn enter(&self, vm: &mut Vm, first: usize, params: *const Value) -> Outcome<Value> {
        let (depth, function) = (vm.depth, self.function);
        let activity = vm.is_watched.then(|| vm.signals.activity.get());
        vm.compiled_calls += 1;
        let result = vm.activate(Runner::Compiled, |vm| {
            // SAFETY: the code generator made this function with that signature, for this VM, and the unit owns its pages.
            unsafe { std::mem::transmute::<usize, Entrance>(self.code().entrance)(depth, first, params, vm) }
        });
        vm.compiled_calls -= 1;
        vm.depth = depth;
        activity.into_iter().for_each(|activity| vm.signals.activity.set(activity));
        // The function owns the unit, and the compiled code may have had no more use for it.
        std::hint::black_box(function);
        result.into_outcome(vm)
    }

    /// `params` must have the types that the unit was compiled for.
    #[inline(always)]
    pub fn call(&self, vm: &mut Vm, function: Gc<Function>, params: &[Value]) -> Outcome<Value> {
        self.enter(vm, function.address(), params.as_ptr())
    }

    /// Gives unset if the interpreter is to go on at the frame's site.
    #[inline(always)]
    pub fn continue_frame(&self, vm: &mut Vm, frame: &Frame) -> Outcome<Value> {
        self.enter(vm, std::ptr::from_ref(frame) as usize, std::ptr::null())
    }

    /// Runs a generator's frame until it yields or returns, in the interpreter if compiled code leaves off.
    #[inline(always)]
    pub fn continue_generator(&self, vm: &mut Vm, frame: &Frame) -> Outcome<Value> {
        #[cold]
        #[inline(never)]
        fn interpret(vm: &mut Vm, frame: &Frame, left: Outcome<()>) -> Outcome<Value> {
            crate::interp::continue_frame(vm, frame, left)
        }
        match self.continue_frame(vm, frame) {
            Ok(item) if !item.is_unset() => Ok(item),
            left => interpret(vm, frame, left.map(drop)),
        }
    }
}

/// Gives whether the opcode jumps, or 2 if it threw.
///
/// # Safety
/// `regs` must hold the opcode's inputs and have room for its outputs.
pub unsafe extern "C" fn step(vm: &mut Vm, code: Gc<Code>, pc: usize, regs: *mut Value) -> u64 {
    // SAFETY: promised by the caller.
    general::step(vm, &code, pc as Pc, unsafe { Registers::new(regs) }, false).map_or(2, u64::from)
}

/// # Safety
/// `values` must point at the callee, and then `count` arguments.
pub unsafe extern "C" fn call_value(vm: &mut Vm, values: *const Value, count: usize) -> RawValue {
    // SAFETY: promised by the caller.
    let (callee, args) = unsafe { (*values, std::slice::from_raw_parts(values.add(1), count)) };
    match callee.as_function() {
        Some(function) => super::executor::call(vm, function, args),
        None => crate::interp::call(vm, callee, Args::positional(args)),
    }
    .into()
}

/// Takes a call from compiled code to a function that has no machine code at present.
///
/// # Safety
/// `params` must point at a value for each parameter.
pub unsafe extern "C" fn call_interpreted(
    vm: &mut Vm,
    function: Gc<Function>,
    params: *const Value,
    depth: usize,
) -> RawValue {
    vm.depth = depth - 1;
    // SAFETY: promised by the caller.
    let params = unsafe { std::slice::from_raw_parts(params, function.code.param_types.len()) };
    vm.with_stack(|vm| crate::interp::call_with_params(vm, function, params)).into()
}

pub extern "C" fn leave(vm: &mut Vm, unit: &Unit, exit: usize, depth: usize) -> RawValue {
    vm.depth = depth;
    super::deopt::leave(vm, unit, exit).into()
}

/// The calls below are made through the trampoline that saves every register.
pub extern "C" fn poll(vm: &mut Vm, _: u64, _: u64) -> u64 {
    vm.safepoint().is_err().into()
}

pub extern "C" fn power(_: &mut Vm, base: u64, exponent: u64) -> u64 {
    f64::from_bits(base).powf(f64::from_bits(exponent)).to_bits()
}

/// Makes the view that a [`Layout`](super::ir::layout::Layout) of one describes.
///
/// # Safety
/// `fields` must hold that layout's fields at their offsets, and zeros elsewhere.
pub unsafe extern "C" fn make_view(vm: &mut Vm, fields: *const u8) -> u64 {
    // SAFETY: promised by the caller. The fields make a valid array but for its owner's count, which cloning it raises.
    let (view, viewed) = unsafe {
        let view = (*fields.add(NdArray::ARRAY_OFFSET).cast::<hotloop_array::Array>()).clone();
        (view, fields.add(Field::VIEWED.offset as usize).cast::<Gc<NdArray>>().read())
    };
    viewed.derive(vm, view).bits()
}

pub extern "C" fn refill(vm: &mut Vm, class: usize, _: u64) -> u64 {
    vm.heap.refill(class);
    0
}

/// Makes room for one more item, unless the list has another storage.
pub extern "C" fn grow(vm: &mut Vm, list: Gc<List>, storage: usize) -> u64 {
    let storage = Storage::ALL[storage];
    let has_room = (list.storage() == storage || list.storage() == Storage::Empty)
        && list.make_room(vm, 1, storage).map_err(|raised| vm.take_pending(raised)).is_ok();
    (!has_room).into()
}
