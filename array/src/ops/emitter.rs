//! The way in for a code generator: a [`Machine`] that hands each primitive to a trait object, with its type as a value.
//!
//! So the bodies are instantiated once, here, however many code generators there are.

use std::cell::RefCell;

use super::{Binary, Compare, Lane, Machine, Routine, Unary, emit_cast};
use crate::{Conditions, DType, Loop, Ufunc};

/// An emitter's own number for one of its values.
pub type Handle = u32;

/// The primitives of [`Machine`]. Each `dtype` is that of a [`Lane`], and each word is as [`Lane::to_word`] gives it.
pub trait Emitter {
    fn constant(&mut self, dtype: DType, word: u64) -> Handle;

    /// The value, if it is a constant. Bits beyond its type's size do not matter.
    fn known(&self, value: Handle) -> Option<u64>;

    fn unary(&mut self, dtype: DType, op: Unary, a: Handle) -> Handle;

    fn binary(&mut self, dtype: DType, op: Binary, a: Handle, b: Handle) -> Handle;

    fn checked(&mut self, dtype: DType, op: Binary, a: Handle, b: Handle) -> Option<Handle>;

    fn fma(&mut self, dtype: DType, a: Handle, b: Handle, c: Handle) -> Handle;

    fn compare(&mut self, dtype: DType, op: Compare, a: Handle, b: Handle) -> Handle;

    fn select(&mut self, condition: Handle, then: Handle, otherwise: Handle) -> Handle;

    fn convert(&mut self, from: DType, to: DType, a: Handle) -> Handle;

    fn bitcast(&mut self, from: DType, to: DType, a: Handle) -> Handle;

    fn call(&mut self, routine: Routine, arguments: [Handle; 4]) -> [Handle; 2];

    fn raise(&mut self, when: Handle, conditions: Conditions);

    /// What is emitted between these two is the `diagnose` of [`Machine::unlikely`].
    fn begin_unlikely(&mut self, when: Handle);

    fn end_unlikely(&mut self);
}

impl dyn Emitter + '_ {
    /// As [`Ufunc::emit`].
    pub fn ufunc(&mut self, ufunc: Ufunc, chosen: &Loop, operands: [[Handle; 2]; 2]) -> Option<[Handle; 2]> {
        ufunc.emit(chosen, Erased(&RefCell::new(self)), operands)
    }

    /// As [`emit_cast`].
    pub fn cast(&mut self, from: DType, to: DType, value: [Handle; 2]) -> [Handle; 2] {
        emit_cast(Erased(&RefCell::new(self)), from, to, value)
    }
}

/// It works out the conversions and tests of constants itself, since here their types are known.
#[derive(Clone, Copy)]
struct Erased<'a, 'b>(&'a RefCell<&'b mut (dyn Emitter + 'b)>);

impl Erased<'_, '_> {
    fn known<T: Lane>(self, value: Handle) -> Option<T> {
        self.0.borrow().known(value).map(T::from_word)
    }
}

impl Machine for Erased<'_, '_> {
    type Value = Handle;

    #[inline(never)]
    fn constant<T: Lane>(self, value: T) -> Handle {
        self.0.borrow_mut().constant(T::DTYPE, value.to_word())
    }

    #[inline(never)]
    fn unary<T: Lane>(self, op: Unary, a: Handle) -> Handle {
        match self.known::<T>(a) {
            Some(a) => self.constant(a.unary(op)),
            None => self.0.borrow_mut().unary(T::DTYPE, op, a),
        }
    }

    #[inline(never)]
    fn binary<T: Lane>(self, op: Binary, a: Handle, b: Handle) -> Handle {
        self.0.borrow_mut().binary(T::DTYPE, op, a, b)
    }

    #[inline(never)]
    fn checked<T: Lane>(self, op: Binary, a: Handle, b: Handle) -> Option<Handle> {
        self.0.borrow_mut().checked(T::DTYPE, op, a, b)
    }

    #[inline(never)]
    fn fma<T: Lane>(self, a: Handle, b: Handle, c: Handle) -> Handle {
        self.0.borrow_mut().fma(T::DTYPE, a, b, c)
    }

    #[inline(never)]
    fn compare<T: Lane>(self, op: Compare, a: Handle, b: Handle) -> Handle {
        let Some((a, b)) = self.known::<T>(a).zip(self.known::<T>(b)) else {
            return self.0.borrow_mut().compare(T::DTYPE, op, a, b);
        };
        self.constant(match op {
            Compare::Eq => a == b,
            Compare::Ne => a != b,
            Compare::Lt => a < b,
            Compare::Le => a <= b,
        })
    }

    #[inline(never)]
    fn select<T: Lane>(self, condition: Handle, then: Handle, otherwise: Handle) -> Handle {
        self.0.borrow_mut().select(condition, then, otherwise)
    }

    #[inline(never)]
    fn convert<T: Lane, U: Lane>(self, a: Handle) -> Handle {
        match self.known::<T>(a) {
            _ if T::DTYPE == U::DTYPE => a,
            Some(a) => self.constant(a.convert::<U>()),
            None => self.0.borrow_mut().convert(T::DTYPE, U::DTYPE, a),
        }
    }

    #[inline(never)]
    fn bitcast<T: Lane, U: Lane>(self, a: Handle) -> Handle {
        self.0.borrow_mut().bitcast(T::DTYPE, U::DTYPE, a)
    }

    #[inline(never)]
    fn call(self, routine: Routine, arguments: [Handle; 4]) -> [Handle; 2] {
        self.0.borrow_mut().call(routine, arguments)
    }

    #[inline(never)]
    fn raise(self, when: Handle, conditions: Conditions) {
        self.0.borrow_mut().raise(when, conditions);
    }

    fn unlikely(self, when: Handle, diagnose: impl FnOnce()) {
        self.0.borrow_mut().begin_unlikely(when);
        diagnose();
        self.0.borrow_mut().end_unlikely();
    }
}
