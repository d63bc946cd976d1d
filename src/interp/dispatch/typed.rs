//! The second chance of an opcode that its fast path has refused: typed numbers, and the items of arrays.
//!
//! Invariant: these record nothing, so where feedback is wanted they run only for types that the site has already seen.

use super::{At, Mode, Pause};
use crate::runtime::code::Site;
use crate::runtime::frame::Frame;
use crate::runtime::{Value, Vm, typed};
use crate::syntax::operators::{CompareKind, Rules};

/// Each is a function of its own, so that the fast path pays only a jump for it.
macro_rules! second_chances {
    ($($name:ident: $attempt:ident($($argument:expr)?), $applies:expr;)*) => {$(
        #[inline(always)]
        pub(super) fn $name(self) -> Pause {
            #[inline(never)]
            fn run<M: Mode>(site: *const Site, frame: *const Frame, vm: *mut Vm) -> Pause {
                At::<M> { site, frame, vm, mode: std::marker::PhantomData }.$attempt($($argument)?)
            }
            std::hint::cold_path();
            if $applies { run::<M>(self.site, self.frame, self.vm) } else { self.general() }
        }
    )*};
}

impl<M: Mode> At<M> {
    second_chances! {
        other_binary: typed_binary(), true;
        other_lt: typed_comparison(CompareKind::Lt), true;
        other_le: typed_comparison(CompareKind::Le), true;
        other_gt: typed_comparison(CompareKind::Gt), true;
        other_ge: typed_comparison(CompareKind::Ge), true;
        other_eq: typed_comparison(CompareKind::Eq), true;
        // Feedback on an array is more than its tag, so that is left to the general routine.
        other_get_index: array_item(), !M::PROFILES;
        other_set_index: array_store(), !M::PROFILES;
    }

    #[inline(always)]
    fn has_seen(self, lhs: Value, rhs: Value, result: Value) -> bool {
        !M::PROFILES || {
            let [left, right] = &self.feedback().operands;
            left.get().contains(lhs.tag())
                && right.get().contains(rhs.tag())
                && self.results.get().contains(result.tag())
        }
    }

    #[inline(always)]
    fn typed_binary(self) -> Pause {
        operands!(self: Binary { dst, lhs, rhs, op });
        let (lhs, rhs) = (self.read(lhs), self.read(rhs));
        match typed::binary(op.kind, lhs, rhs) {
            Some(result) if op.rules == Rules::Standard && self.has_seen(lhs, rhs, result) => self.set(dst, result),
            _ => self.general(),
        }
    }

    /// Only the standard rules ever meet a typed number.
    #[inline(always)]
    fn typed_comparison(self, kind: CompareKind) -> Pause {
        let (lhs, rhs) = self.compared();
        match typed::compare(kind, lhs, rhs) {
            Some(result) if self.has_seen(lhs, rhs, result) => self.branch(result.bits() != 0),
            _ => self.general(),
        }
    }

    #[inline(always)]
    fn array_item(self) -> Pause {
        #[inline(never)]
        fn select(vm: &mut Vm, object: Value, index: Value) -> Option<Value> {
            object.as_ndarray()?.select(vm, index)
        }
        operands!(self: Item { item, object, index });
        let object = self.read(object);
        if object.as_ndarray().is_some()
            && let Some(value) = select(self.vm(), object, self.read(index))
        {
            return self.set(item, value);
        }
        self.general()
    }

    #[inline(always)]
    fn array_store(self) -> Pause {
        #[inline(never)]
        fn store(object: Value, index: Value, value: Value) -> bool {
            object.as_ndarray().and_then(|array| array.try_store(index, value)).is_some()
        }
        operands!(self: Item { item, object, index });
        let object = self.read(object);
        if object.as_ndarray().is_some() && store(object, self.read(index), self.read(item)) {
            return self.next();
        }
        self.general()
    }
}
