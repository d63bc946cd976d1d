//! Access to a frame's registers.

use std::cell::Cell;

use crate::bytecode::{IterState, Reg};
use crate::runtime::Value;
use crate::runtime::frame::Frame;
use crate::runtime::iteration::Cursor;

/// The registers of an interpreter frame, or the scratch area in which compiled code lays out one opcode's operands.
#[derive(Clone, Copy)]
pub struct Registers(*mut Value);

impl Registers {
    /// # Safety
    /// `first` must have room for every register that is accessed, for as long as this is used, and each must be written
    /// before it is read. The bytecode verifier guarantees both for the opcodes of the frame's own function.
    #[inline(always)]
    pub unsafe fn new(first: *mut Value) -> Self {
        Self(first)
    }

    /// # Safety
    /// As for `new`: `frame` must be followed by its registers.
    #[inline(always)]
    pub unsafe fn of(frame: *const Frame) -> Self {
        Self((frame as usize + size_of::<Frame>()) as *mut Value)
    }

    #[inline(always)]
    pub fn get(self, reg: Reg) -> Value {
        // SAFETY: promised by the constructor's caller.
        unsafe { *self.0.add(reg.index()) }
    }

    #[inline(always)]
    pub fn set(self, reg: Reg, value: Value) {
        // SAFETY: promised by the constructor's caller.
        unsafe { Value::write_in_halves(self.0.add(reg.index()), value) }
    }

    #[inline(always)]
    pub fn cursor<'a>(self, state: IterState) -> &'a Cursor {
        // SAFETY: a cursor is three values in cells, and the state is three registers.
        unsafe { &*self.0.add(state.0.index()).cast::<[Cell<Value>; 3]>().cast() }
    }

    #[inline(always)]
    pub fn set_cursor(self, state: IterState, cursor: Cursor) {
        // SAFETY: as for `cursor`.
        unsafe { self.0.add(state.0.index()).cast::<Cursor>().write(cursor) }
    }

    /// The first `count` registers.
    #[inline(always)]
    pub fn first<'a>(self, count: usize) -> &'a [Value] {
        // SAFETY: promised by the constructor's caller.
        unsafe { std::slice::from_raw_parts(self.0, count) }
    }
}
