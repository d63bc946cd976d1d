//! The cases of each operator that the engine leaves alone: Strings, deep equality, and mistakes.

use super::values::{Color, Range, type_name};
use crate::dialects::common::prelude::out_of_range;
use crate::runtime::numeric::satisfies;
use crate::runtime::{Exc, Gc, List, Outcome, Raised, Value, View, Vm, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Rules, UnaryKind};

/// Marks the multiplication that makes the right side of `^` a Float.
pub const AS_EXPONENT: Rules = Rules::Custom(1);

pub fn sign(vm: &mut Vm, kind: UnaryKind, operand: Value) -> Outcome<Value> {
    let symbol = if kind == UnaryKind::Neg { '-' } else { '+' };
    throw!(vm, TypeError, "prefix '{symbol}' needs a number, not {}", type_name(operand))
}

pub fn arithmetic(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Outcome<Value> {
    let (left, right) = (type_name(lhs), type_name(rhs));
    let symbol = match (op.kind, lhs.view(), rhs.view()) {
        (BinaryKind::Add, View::Str(a), View::Str(b)) => return vm.concat(a, b).map(Value::from),
        (BinaryKind::TruncMod, View::Int(_), View::Int(0)) => throw!(vm, ZeroDivisionError, "Int remainder by zero"),
        (BinaryKind::TruncMod, View::Int(a), View::Int(b)) => return Ok(a.wrapping_rem(b).into()),
        (BinaryKind::Add, ..) => throw!(vm, TypeError, "'+' needs two numbers or two Strings, not {left} and {right}"),
        (BinaryKind::Sub, ..) => '-',
        (BinaryKind::Mul, ..) if op.rules != AS_EXPONENT => '*',
        (BinaryKind::Div, ..) => '/',
        (BinaryKind::TruncMod, ..) => '%',
        _ => '^',
    };
    throw!(vm, TypeError, "'{symbol}' needs numbers, not {}", if lhs.as_number().is_none() { left } else { right })
}

pub fn compare(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<bool> {
    if matches!(kind, CompareKind::Eq | CompareKind::Ne) {
        return match equality(vm, lhs, rhs)? {
            Some(is_equal) => Ok(is_equal == (kind == CompareKind::Eq)),
            None => throw!(vm, TypeError, "{} and {} cannot be compared", type_name(lhs), type_name(rhs)),
        };
    }
    let ordering = match (lhs.as_number().zip(rhs.as_number()), lhs.as_str().zip(rhs.as_str())) {
        (Some((a, b)), _) => a.partial_cmp(&b),
        (_, Some((a, b))) => Some(a.as_str().cmp(b.as_str())),
        _ => {
            let (left, right) = (type_name(lhs), type_name(rhs));
            throw!(vm, TypeError, "only two numbers or two Strings can be ordered, not {left} and {right}")
        }
    };
    Ok(satisfies(kind, ordering) == Some(true))
}

/// `None` for values of unlike types.
fn equality(vm: &mut Vm, lhs: Value, rhs: Value) -> Outcome<Option<bool>> {
    Ok(match (lhs.view(), rhs.view()) {
        (View::Int(_), View::Int(_))
        | (View::Bool(_), View::Bool(_))
        | (View::None | View::Instance(_), View::None | View::Instance(_)) => Some(lhs.is(rhs)),
        (View::Str(a), View::Str(b)) => Some(a.equals(b)),
        (View::List(a), View::List(b)) => Some(vm.recurse(" in a comparison", |vm| equal_items(vm, a, b))?),
        _ => same(lhs.as_number(), rhs.as_number())
            .or_else(|| same(Color::of(lhs), Color::of(rhs)))
            .or_else(|| same(lhs.downcast::<Range>(), rhs.downcast())),
    })
}

fn same<T: PartialEq>(a: Option<T>, b: Option<T>) -> Option<bool> {
    Some(a? == b?)
}

fn equal_items(vm: &mut Vm, a: Gc<List>, b: Gc<List>) -> Outcome<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    for (a, b) in a.iter().zip(b.iter()) {
        vm.check_interrupt()?;
        if equality(vm, a, b)? != Some(true) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub fn bad_index(vm: &mut Vm, object: Value, index: Value) -> Raised {
    let (len, parts) = match object.view() {
        View::List(list) => (list.len(), "item"),
        View::Str(text) => (text.len(), "character"),
        _ => {
            return vm.throw(Exc::TypeError, format!("only an Array or a String has items, not {}", type_name(object)));
        }
    };
    match index.as_int() {
        Some(index) => out_of_range(vm, index.into(), len, parts),
        None => vm.throw(Exc::TypeError, format!("an index must be an Int, not {}", type_name(index))),
    }
}
