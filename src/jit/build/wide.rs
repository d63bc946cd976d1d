//! Integers that pass 64 bits on their way to a result that does not: `a * b % m`, or a hash masked to 64 bits.
//!
//! Each such operation is built twice: as a call that makes the exact integer, and as arithmetic on its low words. A
//! mask or a remainder uses only the words, and the call is dead code unless something else wants the whole value.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::{Builder, Flow};
use crate::jit::helpers::{self, INTEGER, WIDE_KINDS};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::runtime::code::Seen;
use crate::runtime::code::overflow::OverflowWatch;
use crate::runtime::{Tag, TypeSet};
use crate::syntax::operators::{BinaryKind, BinaryOp};

/// Beyond this, the call that makes the exact integer could be slow, and it cannot be interrupted.
const MAX_SIZE: f64 = power_of_two(1000);
const WORD: f64 = power_of_two(63);
const TWO_WORDS: f64 = power_of_two(127);

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The first power of two that is at least `size`.
fn power_of_two_from(size: f64) -> f64 {
    f64::from_bits(size.to_bits().next_multiple_of(1 << 52))
}

#[derive(Clone, Copy)]
pub struct Wide {
    /// The integer itself.
    value: Val,
    /// Its lowest 64 bits, in two's complement.
    lower: Val,
    /// The next 64, if those are all.
    upper: Option<Val>,
    /// It lies in `-size..size`.
    size: f64,
}

impl Builder<'_> {
    pub(super) fn is_wide(&mut self, op: BinaryOp, operands: [(Val, TypeSet); 2]) -> bool {
        let place = self.place();
        let site = place.site();
        let is_described = |value: Val| self.wides.contains_key(&value);
        let is_word = |((value, likely), huge): ((Val, TypeSet), Seen)| {
            let is_known = is_described(value) || self.graph.as_constant(value).is_some();
            !likely.is_empty() && likely.is_within(INTEGER) && (is_known || !site.seen.get().has(huge))
        };
        let types = operands[0].1 | operands[1].1 | site.results.get();
        op == BinaryOp { in_place: op.in_place, ..BinaryOp::standard(op.kind) }
            && (WIDE_KINDS.contains(&op.kind) || matches!(op.kind, BinaryKind::Shr | BinaryKind::FloorMod))
            && (types.contains(Tag::BigInt) || operands.iter().any(|&(value, _)| is_described(value)))
            && operands.into_iter().zip([Seen::HUGE_LHS, Seen::HUGE_RHS]).all(is_word)
            && !self.vm.extension::<OverflowWatch>().watches(place.code)
    }

    fn big_constant(&self, value: Val) -> Option<IBig> {
        self.graph.as_constant(value)?.to_big().map(|big| big.into_owned())
    }

    fn describe(&mut self, value: Val, likely: TypeSet) -> Flow<Wide> {
        if let Some(&known) = self.wides.get(&value) {
            return Ok(known);
        }
        if let Some(big) = self.big_constant(value) {
            let word = |big: IBig| u64::try_from(big & IBig::from(u64::MAX)).expect("it is masked") as i64;
            let (lower, upper) = (self.constant(word(big.clone())), self.constant(word(&big >> 64)));
            let size = power_of_two(big.bit_len().min(1023) as i64);
            return Ok(Wide { value, lower, upper: (size < TWO_WORDS).then_some(upper), size });
        }
        let value = self.operand(value, if likely.contains(Tag::BigInt) { INTEGER } else { TypeSet::INT })?;
        let payload = self.payload(value);
        let sign = self.int_with(IntOp::Shr, payload, 63);
        if self.ty(value) == TypeSet::INT {
            return Ok(Wide { value, lower: payload, upper: Some(sign), size: WORD });
        }
        // Whether a hash is small or big is a coin toss, so a small one reads a stand-in rather than branching.
        let is_big = self.pure(Opcode::HasType(Tag::BigInt.into()), &[value]);
        let stand_in = self.vm.int_value(u64::MAX).as_big_int().expect("it does not fit an i64");
        let (stand_in, zero) = (self.address(stand_in), self.constant(0));
        let big = self.pure(Opcode::AsAddress, &[payload]);
        let object = self.pure(Opcode::Select, &[is_big, big, stand_in]);
        let (is_unsigned, word) = (self.load(Field::IS_UNSIGNED, object), self.load(Field::UNSIGNED, object));
        self.require_that(is_unsigned, Cond::Ne, 0, Reason::Overflow)?;
        let (lower, upper) =
            (self.pure(Opcode::Select, &[is_big, word, payload]), self.pure(Opcode::Select, &[is_big, zero, sign]));
        Ok(Wide { value, lower, upper: Some(upper), size: 2.0 * WORD })
    }

    pub(super) fn wide_binary(&mut self, kind: BinaryKind, lhs: Val, rhs: Val) -> Flow {
        // Later guards in the expression can then resume from here, and need none of its intermediate values.
        self.checkpoint();
        let (left, right) = self.likely_pair(lhs, rhs);
        let (a, b) = (self.describe(lhs, left)?, self.describe(rhs, right)?);
        let mask = match kind {
            BinaryKind::And => self.big_constant(rhs),
            BinaryKind::FloorMod => self
                .big_constant(rhs)
                .filter(|modulus| *modulus > IBig::ZERO)
                .map(|modulus| modulus - 1)
                .filter(|mask: &IBig| (mask & (mask + 1)) == IBig::ZERO),
            _ => None,
        };
        let result = match (kind, mask.and_then(|mask| u64::try_from(mask).ok()), a.upper) {
            (_, Some(mask), _) => {
                let (lower, zero) = (self.int_with(IntOp::And, a.lower, mask as i64), self.constant(0));
                Some(self.exact(lower, zero, power_of_two((u64::BITS - mask.leading_zeros()).into())))
            }
            (BinaryKind::FloorMod, _, Some(upper)) if b.size <= WORD => {
                self.require_that(b.lower, Cond::Gt, 0, Reason::Domain)?;
                Some(self.helper(helpers::WIDE_MOD, &[a.lower, upper, b.lower]))
            }
            (BinaryKind::FloorMod, ..) => None,
            (BinaryKind::Shl | BinaryKind::Shr, ..) if b.size > WORD => None,
            (BinaryKind::Shr, ..) => self.wide_right_shift(a, b.lower)?,
            _ => self.wide_arithmetic(kind, a, b)?,
        };
        match result {
            Some(result) => self.finish(result),
            None => self.step(),
        }
    }

    fn exact(&mut self, lower: Val, upper: Val, size: f64) -> Val {
        if size <= WORD {
            return lower;
        }
        let value = self.pure(Opcode::Call(helpers::BOX_WIDE), &[lower, upper]);
        self.wides.insert(value, Wide { value, lower, upper: Some(upper), size });
        value
    }

    fn wide_right_shift(&mut self, a: Wide, count: Val) -> Flow<Option<Val>> {
        let Some(upper) = a.upper else { return Ok(None) };
        if let Some(known @ 64..128) = self.graph.as_int(count) {
            return Ok(Some(self.int_with(IntOp::Shr, upper, known - 64)));
        }
        self.require_that(count, Cond::Below, 64, Reason::Domain)?;
        // In two steps, so that a count of zero carries nothing down.
        let (doubled, rest) = (self.int_with(IntOp::Shl, upper, 1), self.int_with(IntOp::Xor, count, 63));
        let (kept, carried) = (self.int(IntOp::UnsignedShr, a.lower, count), self.int(IntOp::Shl, doubled, rest));
        let (lower, upper) = (self.int(IntOp::Or, kept, carried), self.int(IntOp::Shr, upper, count));
        Ok(Some(self.exact(lower, upper, (a.size / power_of_two(self.graph.as_int(count).unwrap_or(0))).max(1.0))))
    }

    fn wide_arithmetic(&mut self, kind: BinaryKind, a: Wide, b: Wide) -> Flow<Option<Val>> {
        let same_width = power_of_two_from(a.size.max(b.size));
        let (op, size) = match kind {
            BinaryKind::Add => (IntOp::Add, (a.size + b.size).next_up()),
            BinaryKind::Sub => (IntOp::Sub, (a.size + b.size).next_up()),
            BinaryKind::Mul => (IntOp::Mul, (a.size * b.size).next_up()),
            BinaryKind::And => (IntOp::And, same_width),
            BinaryKind::Or => (IntOp::Or, same_width),
            BinaryKind::Xor => (IntOp::Xor, same_width),
            _ if self.graph.as_int(b.lower).is_some_and(|count| count >= 64) => return Ok(None),
            _ => {
                self.require_that(b.lower, Cond::Below, 64, Reason::Domain)?;
                (IntOp::Shl, a.size * power_of_two(self.graph.as_int(b.lower).unwrap_or(63)))
            }
        };
        if size > MAX_SIZE {
            return Ok(None);
        }
        let lower = self.int(op, a.lower, b.lower);
        if let Some(uppers) = a.upper.zip(b.upper).filter(|_| size < TWO_WORDS) {
            let upper = self.upper_word(op, [a.lower, b.lower, lower], uppers);
            return Ok(Some(self.exact(lower, upper, size)));
        }
        let kind = self.constant(WIDE_KINDS.iter().position(|&other| other == kind).unwrap_or_default() as i64);
        let value = self.pinned(Opcode::Call(helpers::BIG_BINARY), &[kind, a.value, b.value]);
        self.wides.insert(value, Wide { value, lower, upper: None, size });
        Ok(Some(value))
    }

    /// Bits 64 to 127 of a result, from the lower words of the operands and the result, and the operands' upper words.
    fn upper_word(&mut self, op: IntOp, [a, b, result]: [Val; 3], (a_upper, b_upper): (Val, Val)) -> Val {
        match op {
            IntOp::Add | IntOp::Sub => {
                let carries =
                    if op == IntOp::Add { self.test(Cond::Below, result, a) } else { self.test(Cond::Below, a, b) };
                let (carry, combined) = (self.payload(carries), self.int(op, a_upper, b_upper));
                self.int(op, combined, carry)
            }
            IntOp::Mul => {
                // The signed product of the lower words, corrected for each that is not the whole of its operand.
                let high = self.int(IntOp::MulHigh, a, b);
                [(a, a_upper, b), (b, b_upper, a)].into_iter().fold(high, |sum, (own, upper, other)| {
                    let sign = self.int_with(IntOp::Shr, own, 63);
                    let excess = self.int(IntOp::Sub, upper, sign);
                    let correction = self.int(IntOp::Mul, excess, other);
                    self.int(IntOp::Add, sum, correction)
                })
            }
            IntOp::Shl => {
                let (halved, rest) = (self.int_with(IntOp::UnsignedShr, a, 1), self.int_with(IntOp::Xor, b, 63));
                let (kept, carried) = (self.int(IntOp::Shl, a_upper, b), self.int(IntOp::UnsignedShr, halved, rest));
                self.int(IntOp::Or, kept, carried)
            }
            _ => self.int(op, a_upper, b_upper),
        }
    }
}
