//! Unary and binary operators on any operands: the built-in types first, then special methods.

use super::special::{Special, call_special, invoke, member};
use super::types::subclass_of;
use super::{class_of, number, sequences, type_name};
use crate::runtime::{Exc, Outcome, Raised, Tag, Value, View, Vm, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, UnaryKind, UnaryOp};

pub fn unary(vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
    if let Some(result) = number::unary(vm, op, operand) {
        return result;
    }
    let (special, symbol) = match op.kind {
        UnaryKind::Neg => (Special::Neg, '-'),
        UnaryKind::Pos => (Special::Pos, '+'),
        UnaryKind::Invert => (Special::Invert, '~'),
    };
    match if is_number(operand) { None } else { call_special(vm, operand, special, &[])? } {
        Some(result) => Ok(result),
        None => throw!(vm, TypeError, "bad operand type for unary {symbol}: '{}'", type_name(vm, operand)),
    }
}

pub(super) fn is_number(value: Value) -> bool {
    matches!(value.tag(), Tag::Bool | Tag::Int | Tag::Float | Tag::BigInt | Tag::Complex)
}

/// An operator's symbol and its special methods: plain, reflected, in place.
pub(super) const fn spelling(kind: BinaryKind) -> (&'static str, [Special; 3]) {
    use Special::*;
    match kind {
        BinaryKind::Add => ("+", [Add, RAdd, IAdd]),
        BinaryKind::Sub => ("-", [Sub, RSub, ISub]),
        BinaryKind::Mul => ("*", [Mul, RMul, IMul]),
        BinaryKind::Div => ("/", [TrueDiv, RTrueDiv, ITrueDiv]),
        BinaryKind::FloorDiv | BinaryKind::TruncDiv => ("//", [FloorDiv, RFloorDiv, IFloorDiv]),
        BinaryKind::FloorMod | BinaryKind::TruncMod => ("%", [Mod, RMod, IMod]),
        BinaryKind::Pow => ("**", [Pow, RPow, IPow]),
        BinaryKind::Shl => ("<<", [LShift, RLShift, ILShift]),
        BinaryKind::Shr => (">>", [RShift, RRShift, IRShift]),
        BinaryKind::And => ("&", [And, RAnd, IAnd]),
        BinaryKind::Or => ("|", [Or, ROr, IOr]),
        BinaryKind::Xor => ("^", [Xor, RXor, IXor]),
        BinaryKind::MatMul => ("@", [MatMul, RMatMul, IMatMul]),
    }
}

/// An operator's special methods: plain, reflected, in place.
pub fn binary_methods(op: BinaryOp) -> [Special; 3] {
    spelling(op.kind).1
}

/// Any operands; `operators::binary` has usually tried the machine numbers already.
pub fn binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    if subclass_of(lhs).is_none()
        && subclass_of(rhs).is_none()
        && let Some(result) = builtin_binary(vm, op, lhs, rhs)
    {
        return result;
    }
    through_methods(vm, op, lhs, rhs, 0)
}

/// Finishes `binary` after the first special method that it would try, which is the left operand's, has returned
/// `NotImplemented`. The JIT inlines that method.
pub fn binary_after_refusal(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    // With a number on the left, it was the right operand's method, and nothing is left to try.
    if is_number(lhs) { Err(unsupported_operands(vm, op, lhs, rhs)) } else { through_methods(vm, op, lhs, rhs, 1) }
}

/// `None` unless the operands are numbers or sequences that the operator applies to.
#[inline]
pub(super) fn builtin_binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    match op.kind {
        _ if is_number(lhs) && is_number(rhs) => number::binary(vm, op, lhs, rhs),
        BinaryKind::Add => sequences::concatenate(vm, lhs, rhs, op.in_place),
        BinaryKind::Mul if number::is_int(rhs) => sequences::repeat(vm, lhs, rhs, op.in_place),
        BinaryKind::Mul if number::is_int(lhs) => sequences::repeat(vm, rhs, lhs, false),
        _ => None,
    }
}

fn through_methods(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value, skip: usize) -> Outcome<Value> {
    let [plain, reflected, in_place] = spelling(op.kind).1;
    if let Some(result) = try_methods(vm, op.in_place.then_some(in_place), [plain, reflected], lhs, rhs, skip)? {
        return Ok(result);
    }
    let last_resort = match op.kind {
        BinaryKind::Add => sequences::concatenate(vm, lhs, rhs, op.in_place),
        BinaryKind::Mul => {
            sequences::repeat(vm, lhs, rhs, op.in_place).or_else(|| sequences::repeat(vm, rhs, lhs, false))
        }
        _ => None,
    };
    last_resort.unwrap_or_else(|| Err(unsupported_operands(vm, op, lhs, rhs)))
}

/// Tries the plain and the reflected method of a binary operation. `None` if neither applies.
pub fn dispatch_binary(vm: &mut Vm, methods: [Special; 2], lhs: Value, rhs: Value) -> Outcome<Option<Value>> {
    try_methods(vm, None, methods, lhs, rhs, 0)
}

#[inline]
fn try_methods(
    vm: &mut Vm,
    in_place: Option<Special>,
    [plain, reflected]: [Special; 2],
    lhs: Value,
    rhs: Value,
    skip: usize,
) -> Outcome<Option<Value>> {
    let (left, right) = (class_of(vm, lhs), class_of(vm, rhs));
    let update = in_place.and_then(|special| member(vm, left, special)).map(|method| (method, lhs, rhs));
    let forward = member(vm, left, plain).map(|method| (method, lhs, rhs));
    let backward = (left != right).then(|| member(vm, right, reflected)).flatten().map(|method| (method, rhs, lhs));
    // A subclass goes first if it has a reflected method of its own.
    let right_goes_first = backward.is_some_and(|(method, ..)| {
        right.is_subclass_of(left) && member(vm, left, reflected).is_none_or(|inherited| !inherited.is(method))
    });
    let order = if right_goes_first { [update, backward, forward] } else { [update, forward, backward] };
    for (method, receiver, other) in order.into_iter().flatten().skip(skip) {
        let result = invoke(vm, method, receiver, &[super::wrappers::operand_for(method, receiver, other)])?;
        if !result.is(Value::NOT_IMPLEMENTED) {
            return Ok(Some(result));
        }
    }
    Ok(None)
}

#[cold]
fn unsupported_operands(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Raised {
    let (left, right) = (type_name(vm, lhs), type_name(vm, rhs));
    let only = |kind: &str| format!("can only concatenate {kind} (not \"{right}\") to {kind}");
    let is_sequence = |value: Value| matches!(value.unwrapped().tag(), Tag::Str | Tag::List | Tag::Tuple);
    let message = match (op.kind, lhs.unwrapped().view()) {
        (BinaryKind::Mul, _) if is_sequence(lhs) || is_sequence(rhs) => {
            format!("can't multiply sequence by non-int of type '{}'", if is_sequence(lhs) { right } else { left })
        }
        (BinaryKind::Add, View::Str(_)) => only("str"),
        (BinaryKind::Add, View::List(_)) => only("list"),
        (BinaryKind::Add, View::Tuple(_)) => only("tuple"),
        (BinaryKind::Add, View::Array(array)) => match rhs.as_array() {
            _ if sequences::is_bytes(array) => format!("can't concat {right} to {left}"),
            Some(other) if !sequences::is_bytes(other) && op.in_place => {
                "can only extend with array of same kind".into()
            }
            Some(other) if !sequences::is_bytes(other) => "bad argument type for built-in operation".into(),
            _ if op.in_place => format!("can only extend array with array (not \"{right}\")"),
            _ => format!("can only append array (not \"{right}\") to array"),
        },
        (kind, _) => {
            let suffix = match (op.in_place, kind) {
                (true, _) => "=",
                (false, BinaryKind::Pow) => " or pow()",
                (false, _) => "",
            };
            format!("unsupported operand type(s) for {}{suffix}: '{left}' and '{right}'", spelling(kind).0)
        }
    };
    vm.throw(Exc::TypeError, message)
}
