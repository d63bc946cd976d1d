//! The fast paths of arithmetic.

use super::{At, Mode, Pause};
use crate::runtime::code::Seen;
use crate::runtime::{Tag, Value, numeric};
use crate::syntax::operators::{BinaryKind, BinaryOp, Width};

macro_rules! operators {
    ($($name:ident: $method:ident $kind:ident;)*) => {$(
        #[inline(always)]
        pub(super) fn $name(self) -> Pause {
            self.$method(BinaryKind::$kind)
        }
    )*};
}

impl<M: Mode> At<M> {
    operators! {
        add: arithmetic Add;
        sub: arithmetic Sub;
        mul: arithmetic Mul;
        div: arithmetic Div;
        floor_div: integer FloorDiv;
        floor_mod: integer FloorMod;
        and: integer And;
        or: integer Or;
        xor: integer Xor;
        shl: integer Shl;
        shr: integer Shr;
    }

    #[inline(always)]
    fn pair(self) -> (Value, Value) {
        operands!(self: Binary { lhs, rhs });
        (self.read(lhs), self.read(rhs))
    }

    #[inline(always)]
    fn set_number(self, result: impl Into<Value>) -> Pause {
        operands!(self: Binary { dst });
        self.set(dst, result)
    }

    #[inline(always)]
    fn integer(self, kind: BinaryKind) -> Pause {
        let (lhs, rhs) = self.pair();
        if let Some(a) = lhs.as_int()
            && let Some(b) = rhs.as_int()
            && let Some(result) = numeric::int_binary(kind, Width::Unbounded, a, b)
        {
            self.record(Seen::INTS.with_sign_of(a));
            return self.set_number(result);
        }
        self.other_binary()
    }

    #[inline(always)]
    fn arithmetic(self, kind: BinaryKind) -> Pause {
        let (lhs, rhs) = self.pair();
        let op = BinaryOp::standard(kind);
        // The cases are spelled out so that each is compiled for its own types.
        let result = if lhs.tag() != rhs.tag() {
            std::hint::cold_path();
            numeric::binary(op, lhs, rhs)
        } else if lhs.tag() == Tag::Float {
            match numeric::float_binary(kind, false, f64::from_bits(lhs.bits()), f64::from_bits(rhs.bits())) {
                Some(result) => {
                    self.record(Seen::FLOATS);
                    return self.set_number(result);
                }
                None => None,
            }
        } else if lhs.tag() == Tag::Int {
            match numeric::binary(op, Value::int(lhs.bits() as i64), Value::int(rhs.bits() as i64)) {
                Some(result) => {
                    self.record(Seen::INTS);
                    return self.set_number(result);
                }
                None => None,
            }
        } else {
            None
        };
        self.finish_binary(lhs, rhs, result)
    }

    #[inline(always)]
    fn finish_binary(self, lhs: Value, rhs: Value, result: Option<Value>) -> Pause {
        let Some(result) = result else { return self.other_binary() };
        self.record(Seen::numbers(lhs.tag(), rhs.tag()).with_sign_of(lhs.bits() as i64));
        self.set_number(result)
    }

    #[inline(always)]
    pub(super) fn any_binary(self) -> Pause {
        let (lhs, rhs) = self.pair();
        operands!(self: Binary { op });
        self.finish_binary(lhs, rhs, numeric::binary(op, lhs, rhs))
    }

    #[inline(always)]
    pub(super) fn unary(self) -> Pause {
        operands!(self: Unary { dst, src, op });
        match numeric::unary(op, self.read(src)) {
            Some(result) => self.produce(dst, result),
            None => self.general(),
        }
    }

    #[inline(always)]
    pub(super) fn has_kind(self) -> Pause {
        operands!(self: HasKind { dst, src, types });
        self.set(dst, types.contains(self.read(src).tag()))
    }
}
