//! The cases of each operator that the engine leaves alone: strings, arrays, wrapping powers and WebAssembly's traps.

use std::cmp::Ordering;

use super::{UNSIGNED, ill_typed, number};
use crate::runtime::numeric::{satisfies, wrap};
use crate::runtime::{Gc, List, Outcome, Value, View, Vm, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareOp, Width};

pub fn arithmetic(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    match (op.kind, lhs.view(), rhs.view()) {
        (BinaryKind::Add, View::Str(a), View::Str(b)) => vm.concat(a, b).map(Value::from),
        (BinaryKind::TruncDiv | BinaryKind::TruncMod, View::Int(_), View::Int(0)) => {
            throw!(vm, ZeroDivisionError, "integer division by zero")
        }
        (BinaryKind::TruncDiv, View::Int(a), View::Int(b)) => throw!(vm, OverflowError, "{a} / {b} overflows"),
        // Only a value from the host can turn out to be a float here.
        (BinaryKind::TruncDiv, ..) => Ok((number(vm, lhs)? / number(vm, rhs)?).into()),
        (BinaryKind::TruncMod, View::Int(a), View::Int(b)) => Ok(a.wrapping_rem(b).into()),
        (BinaryKind::Pow, View::Int(_), View::Int(exponent @ ..0)) if op.width != Width::U64 => {
            throw!(vm, ValueError, "an integer cannot be raised to the negative power {exponent}")
        }
        (BinaryKind::Pow, View::Int(base), View::Int(exponent)) => {
            Ok(wrap(wrapping_power(base, exponent as u64), op.width).into())
        }
        _ => Err(ill_typed(vm)),
    }
}

fn wrapping_power(base: i64, exponent: u64) -> i64 {
    let (high, low) = ((exponent >> 32) as u32, exponent as u32);
    base.wrapping_pow(high).wrapping_pow(1 << 16).wrapping_pow(1 << 16).wrapping_mul(base.wrapping_pow(low))
}

pub fn compare(vm: &mut Vm, op: CompareOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    let ordering = order(vm, lhs, rhs, op.rules == UNSIGNED)?;
    Ok((satisfies(op.kind, ordering) == Some(true)).into())
}

/// `None` where a NaN decides.
fn order(vm: &mut Vm, lhs: Value, rhs: Value, is_unsigned: bool) -> Outcome<Option<Ordering>> {
    Ok(Some(match (lhs.view(), rhs.view()) {
        (View::None, View::None) => Ordering::Equal,
        (View::Bool(a), View::Bool(b)) => a.cmp(&b),
        (View::Int(a), View::Int(b)) if is_unsigned => (a as u64).cmp(&(b as u64)),
        (View::Int(a), View::Int(b)) => a.cmp(&b),
        (View::Str(a), View::Str(b)) => a.as_str().cmp(b.as_str()),
        (View::List(a), View::List(b)) => return vm.recurse("", |vm| order_arrays(vm, a, b, is_unsigned)),
        _ => return Ok(number(vm, lhs)?.partial_cmp(&number(vm, rhs)?)),
    }))
}

fn order_arrays(vm: &mut Vm, a: Gc<List>, b: Gc<List>, is_unsigned: bool) -> Outcome<Option<Ordering>> {
    for (a, b) in a.iter().zip(b.iter()) {
        vm.check_interrupt()?;
        match order(vm, a, b, is_unsigned)? {
            Some(Ordering::Equal) => {}
            decided => return Ok(decided),
        }
    }
    Ok(Some(a.len().cmp(&b.len())))
}
