//! The fast paths of jumps and loops.

use super::{At, Mode, Pause, unwind};
use crate::runtime::activity::Phase;
use crate::runtime::code::{Operands, Seen, Site};
use crate::runtime::frame::Frame;
use crate::runtime::iteration::Cursor;
use crate::runtime::numeric::is_exact_float;
use crate::runtime::operators::identical;
use crate::runtime::{Outcome, Tag, Value, Vm};

macro_rules! comparisons {
    ($($name:ident: $operator:tt, $otherwise:ident;)*) => {$(
        #[inline(always)]
        pub(super) fn $name(self) -> Pause {
            let (lhs, rhs) = self.compared();
            if let Some(a) = lhs.as_int() {
                if let Some(b) = rhs.as_int() {
                    self.record(Seen::INTS);
                    return self.branch(a $operator b);
                }
            } else if let Some(a) = lhs.as_float() {
                if let Some(b) = rhs.as_float() {
                    self.record(Seen::FLOATS);
                    return self.branch(a $operator b);
                } else if let Some(b) = rhs.as_int().filter(|&b| is_exact_float(b)) {
                    self.record(Seen::FLOAT_INT);
                    return self.branch(a $operator b as f64);
                }
            }
            self.$otherwise()
        }
    )*};
}

impl<M: Mode> At<M> {
    comparisons! {
        jump_if_lt: <, other_lt;
        jump_if_le: <=, other_le;
        jump_if_gt: >, other_gt;
        jump_if_ge: >=, other_ge;
        jump_if_eq: ==, jump_if_strings_equal;
    }

    #[inline(always)]
    pub(super) fn compared(self) -> (Value, Value) {
        operands!(self: Jump { lhs, rhs });
        (self.read(lhs), self.read(rhs))
    }

    /// Strings that differ in their length or their first byte are told apart without a call.
    #[inline(always)]
    fn jump_if_strings_equal(self) -> Pause {
        let (lhs, rhs) = self.compared();
        if let Some(a) = lhs.as_str()
            && let Some(b) = rhs.as_str()
            && (a == b || a.byte_len != b.byte_len || a.as_str().as_bytes().first() != b.as_str().as_bytes().first())
        {
            self.record(if a.byte_len == 1 { Seen::CHARACTERS } else { Seen::STRINGS });
            return self.branch(a == b);
        }
        self.other_eq()
    }

    #[inline(always)]
    pub(super) fn jump_if_is(self) -> Pause {
        let (lhs, rhs) = self.compared();
        if matches!(lhs.tag(), Tag::BigInt | Tag::Complex | Tag::Complex128) {
            self.general()
        } else {
            self.branch(identical(lhs, rhs))
        }
    }

    #[inline(always)]
    pub(super) fn jump_if_true(self) -> Pause {
        operands!(self: Jump { lhs });
        let value = self.read(lhs);
        if matches!(value.tag(), Tag::None | Tag::Bool | Tag::Int) {
            self.branch(value.bits() != 0)
        } else {
            self.general()
        }
    }

    #[inline(always)]
    pub(super) fn jump_if_bool(self) -> Pause {
        operands!(self: Jump { lhs });
        match self.read(lhs).as_bool() {
            Some(value) => self.branch(value),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn branch(self, outcome: bool) -> Pause {
        operands!(self: Jump { when });
        if outcome == when { self.jump() } else { self.next() }
    }

    #[inline(always)]
    pub(super) fn target(self) -> *const Site {
        // It lies at the same offset in both.
        match *self.operands() {
            Operands::Jump { target, .. } | Operands::Iterate { target, .. } => target,
            _ => self.wrong_operands(),
        }
    }

    #[inline(always)]
    pub(super) fn jump(self) -> Pause {
        if self.target() <= self.site { self.jump_back() } else { self.go_to(self.target()) }
    }

    #[inline(always)]
    pub(super) fn jump_back(self) -> Pause {
        if self.vm().signals.needs_attention() || (M::PROFILES && self.tick()) {
            self.frame().site.set(self.site);
            // SAFETY: it is the running frame.
            return unsafe { take_back_edge(self.vm(), self.frame, self.target()) };
        }
        self.go_to(self.target())
    }

    #[inline(always)]
    fn cursor<'a>(self) -> &'a Cursor {
        operands!(self: Iterate { state });
        // SAFETY: it is the first of the three registers that `IterStart` has filled.
        unsafe { &*self.place(state).cast() }
    }

    /// With `AGAIN`, it jumps back with an item; otherwise it jumps forward without one.
    #[inline(always)]
    pub(super) fn iterate<const AGAIN: bool>(self) -> Pause {
        let cursor = self.cursor();
        let (source, position, step) =
            (cursor.source.get(), cursor.position.get().bits() as i64, cursor.extra.get().bits() as i64);
        let found = |item: Value| {
            operands!(self: Iterate { first });
            self.write(first, item);
            if AGAIN { self.jump_back() } else { self.next() }
        };
        if let Some(number) = source.as_int() {
            self.record(Seen::RANGE);
            // Complementing both sides reverses the comparison for a negative step.
            if number ^ (step >> 63) < position ^ (step >> 63) {
                cursor.source.set(Value::int(number + step));
                return found(Value::int(number));
            }
        } else if let Some(list) = source.as_list() {
            self.record(Seen::storage(list.storage()));
            if let Some(item) = list.item(position as usize) {
                self.record_result(item);
                cursor.position.set(Value::int(position + step));
                return found(item);
            }
        } else if let Some(tuple) = source.as_tuple() {
            self.record(Seen::TUPLE);
            if let Some(&item) = tuple.items().get(position as usize) {
                self.record_result(item);
                cursor.position.set(Value::int(position + step));
                return found(item);
            }
        } else {
            return self.general();
        }
        if AGAIN { self.next() } else { self.go_to(self.target()) }
    }

    #[inline(always)]
    pub(super) fn iterate_pair(self) -> Pause {
        self.record(Seen::GENERAL);
        operands!(self: Iterate { first, second });
        let found = match self.cursor().next_enumerated() {
            Some([count, item]) => {
                self.write(first, count);
                self.write(second, item);
                Ok(true)
            }
            None => {
                self.publish(Phase::Runtime);
                self.call_out(self.vm());
                next_pair(self.vm(), self.cursor(), self.place(first), self.place(second))
            }
        };
        if let Ok(true) = found {
            self.record_part(0, self.read(first));
            self.record_part(1, self.read(second));
        }
        match found {
            Ok(found) if found == (self.target() <= self.site) => self.jump(),
            Ok(_) => self.next(),
            Err(raised) => self.throw(raised),
        }
    }
}

#[inline(never)]
fn next_pair(vm: &mut Vm, cursor: &Cursor, first: *mut Value, second: *mut Value) -> Outcome<bool> {
    // SAFETY: the one caller passes two registers of the running frame.
    Ok(cursor.next_pair(vm)?.map(|pair| unsafe { (*first, *second) = pair.into() }).is_some())
}

/// Takes the back edge at the frame's site through a safepoint, offering the loop to the JIT if it is hot.
///
/// # Safety
/// `frame` must be the running frame.
#[cold]
#[inline(never)]
unsafe fn take_back_edge(vm: &mut Vm, frame: *const Frame, target: *const Site) -> Pause {
    // SAFETY: the caller promises a live frame, whose site is one of its code's.
    let (running, site) = unsafe { (&*frame, &*(*frame).site.get()) };
    let back_edge = running.function.code.pc_of(site);
    let outcome = vm.safepoint().and_then(|()| {
        let compiled = if site.countdown.get() <= 0 {
            vm.ask_tier(|tier, vm| tier.run_loop(vm, running, back_edge))
        } else {
            None
        };
        compiled.unwrap_or_else(|| {
            running.site.set(target);
            Ok(())
        })
    });
    // SAFETY: it is still the running frame.
    outcome.map_or_else(|raised| unsafe { unwind(vm, frame, raised) }, |()| Pause::At(frame))
}
