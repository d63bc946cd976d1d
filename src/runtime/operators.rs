//! Each operator in full: the cases that all dialects share, then whatever its rules say.

use super::{Outcome, Tag, Value, View, Vm, numeric, typed};
use crate::syntax::operators::{BinaryOp, CompareKind, CompareOp, Rules, Truth, UnaryOp};

#[inline]
pub fn unary(vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
    match (numeric::unary(op, operand), op.rules) {
        (Some(result), _) => Ok(result),
        (None, Rules::Standard) => (vm.standard.unary)(vm, op, operand),
        (None, Rules::Custom(_)) => vm.language.unary(vm, op, operand),
    }
}

#[inline]
pub fn binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    match (numeric::binary(op, lhs, rhs), op.rules) {
        (Some(result), _) => Ok(result),
        (None, Rules::Standard) if let Some(result) = typed::binary(op.kind, lhs, rhs) => Ok(result),
        (None, Rules::Standard) => (vm.standard.binary)(vm, op, lhs, rhs),
        (None, Rules::Custom(_)) => vm.language.binary(vm, op, lhs, rhs),
    }
}

#[inline]
pub fn compare(vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    let shared = match (op.kind, lhs.view(), rhs.view()) {
        (CompareKind::Is, ..) => Some(identical(lhs, rhs)),
        (CompareKind::IsNot, ..) => Some(!identical(lhs, rhs)),
        (CompareKind::Eq | CompareKind::Ne, View::Str(a), View::Str(b)) => {
            Some(a.equals(b) == (op.kind == CompareKind::Eq))
        }
        (CompareKind::Eq | CompareKind::Ne, View::Bool(a), View::Bool(b)) => {
            Some((a == b) == (op.kind == CompareKind::Eq))
        }
        _ => numeric::compare(op.kind, lhs, rhs),
    };
    match (shared, op.rules) {
        (Some(result), _) => Ok(result.into()),
        (None, Rules::Standard) if let Some(result) = typed::compare(op.kind, lhs, rhs) => Ok(result),
        (None, Rules::Standard) => (vm.standard.compare)(vm, op.kind, lhs, rhs),
        (None, Rules::Custom(_)) => vm.language.compare(vm, op, lhs, rhs),
    }
}

/// Compiled code boxes big integers and complex numbers wherever it likes, so their addresses must not show.
#[inline]
pub fn identical(lhs: Value, rhs: Value) -> bool {
    match (lhs.view(), rhs.view()) {
        (View::BigInt(a), View::BigInt(b)) => a.0 == b.0,
        (View::Complex(a), View::Complex(b)) => (a.re.to_bits(), a.im.to_bits()) == (b.re.to_bits(), b.im.to_bits()),
        (View::Complex128(a), View::Complex128(b)) => {
            (a.re.to_bits(), a.im.to_bits()) == (b.re.to_bits(), b.im.to_bits())
        }
        _ => lhs.is(rhs),
    }
}

#[inline]
pub fn truth(vm: &mut Vm, truth: Truth, value: Value) -> Outcome<bool> {
    match (value.view(), truth) {
        (View::Bool(bool), _) => Ok(bool),
        (View::None, _) => Ok(false),
        (_, Truth::Presence) => Ok(true),
        (View::Int(int), Truth::Standard) => Ok(int != 0),
        (View::Typed, Truth::Standard) if value.tag() <= Tag::UInt64 => Ok(value.bits() != 0),
        (_, Truth::Standard) => (vm.standard.truth)(vm, value),
        (_, Truth::Custom) => vm.language.truth(vm, value),
    }
}

#[inline]
pub fn get_index(vm: &mut Vm, rules: Rules, object: Value, index: Value) -> Outcome<Value> {
    let item = match (object.view(), index.as_int()) {
        (View::List(list), Some(index)) => list.item(index as usize),
        (View::Tuple(tuple), Some(index)) => tuple.items().get(index as usize).copied(),
        (View::Dict(dict), _) if rules == Rules::Standard => {
            dict.locate_plain(vm, index).and_then(|place| place.value())
        }
        (View::NdArray(array), _) => array.select(vm, index),
        (View::Hybrid(hybrid), _) => return hybrid.lookup(vm, index),
        _ => None,
    };
    match (item, rules) {
        (Some(item), _) => Ok(item),
        (None, Rules::Standard) => (vm.standard.get_index)(vm, object, index),
        (None, Rules::Custom(variant)) => vm.language.get_index(vm, variant, object, index),
    }
}

#[inline]
pub fn set_index(vm: &mut Vm, rules: Rules, object: Value, index: Value, value: Value) -> Outcome<()> {
    match (object.view(), index.as_int(), rules) {
        (View::List(list), Some(index), _) if (index as usize) < list.len() => list.set(vm, index as usize, value),
        (View::Dict(dict), _, Rules::Standard) => dict.insert(vm, index, value),
        (View::NdArray(array), ..) if array.try_store(index, value).is_some() => Ok(()),
        (View::Hybrid(hybrid), ..) => hybrid.store(vm, index, value),
        (.., Rules::Standard) => (vm.standard.set_index)(vm, object, index, value),
        (.., Rules::Custom(variant)) => vm.language.set_index(vm, variant, object, index, value),
    }
}
