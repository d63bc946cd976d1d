//! Equality and ordering.
//!
//! Invariant: within a container, an item that is identical to another counts as equal to it, even a NaN.

use std::cell::Cell;
use std::cmp::Ordering;

use super::arithmetic::is_number;
use super::sequences::is_bytes;
use super::special::{Special, invoke, member, overridden};
use super::types::subclass_of;
use super::{class_of, contains, number, ranges, truth, type_name};
use crate::runtime::operators::identical;
use crate::runtime::{Class, Dict, Gc, List, Outcome, Set, Value, View, Vm, numeric, throw};
use crate::syntax::operators::CompareKind;

/// The symbol of a rich comparison, its method, and the method of its mirror image.
fn spelling(kind: CompareKind) -> (&'static str, Special, Special) {
    match kind {
        CompareKind::Lt => ("<", Special::Lt, Special::Gt),
        CompareKind::Le => ("<=", Special::Le, Special::Ge),
        CompareKind::Gt => (">", Special::Gt, Special::Lt),
        CompareKind::Ge => (">=", Special::Ge, Special::Le),
        CompareKind::Ne => ("!=", Special::Ne, Special::Ne),
        _ => ("==", Special::Eq, Special::Eq),
    }
}

#[inline(always)]
fn satisfies(kind: CompareKind, ordering: Option<Ordering>) -> bool {
    numeric::satisfies(kind, ordering) == Some(true)
}

#[inline(always)]
fn is_equality(kind: CompareKind) -> bool {
    matches!(kind, CompareKind::Eq | CompareKind::Ne)
}

/// The order of two integers, two floats or two strings. The inner `None` is that of a NaN.
#[inline(always)]
fn scalar_order(a: Value, b: Value) -> Option<Option<Ordering>> {
    if a.tag() != b.tag() {
        return None;
    }
    match (a.view(), b.view()) {
        (View::Int(a), View::Int(b)) => Some(Some(a.cmp(&b))),
        (View::Float(a), View::Float(b)) => Some(a.partial_cmp(&b)),
        (View::Str(a), View::Str(b)) => Some(Some(a.as_str().cmp(b.as_str()))),
        _ => None,
    }
}

/// The truth of one of the six rich comparisons.
#[inline]
pub fn holds(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<bool> {
    if let Some(ordering) = scalar_order(lhs, rhs) {
        return Ok(satisfies(kind, ordering));
    }
    let answer = compare(vm, kind, lhs, rhs)?;
    answer.as_bool().map_or_else(|| truth(vm, answer), Ok)
}

/// `a is b or a == b`, as containers compare their items.
#[inline]
pub fn same_or_equal(vm: &mut Vm, a: Value, b: Value) -> Outcome<bool> {
    if a.is(b) { Ok(true) } else { holds(vm, CompareKind::Eq, a, b) }
}

pub fn compare(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    match kind {
        CompareKind::Is | CompareKind::IsNot => Ok((identical(lhs, rhs) == (kind == CompareKind::Is)).into()),
        CompareKind::In | CompareKind::NotIn => Ok((contains(vm, rhs, lhs)? == (kind == CompareKind::In)).into()),
        _ if subclass_of(lhs).is_some() || subclass_of(rhs).is_some() => through_methods(vm, kind, lhs, rhs, true),
        _ => builtin_compare(vm, kind, lhs, rhs).unwrap_or_else(|| through_methods(vm, kind, lhs, rhs, true)),
    }
}

/// As `binary_after_refusal`, for the six rich comparisons.
pub fn compare_after_refusal(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    through_methods(vm, kind, lhs, rhs, false)
}

fn through_methods(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value, asks_left: bool) -> Outcome<Value> {
    let (symbol, forward, mirrored) = spelling(kind);
    let (left, right) = (class_of(vm, lhs), class_of(vm, rhs));
    let find = |vm: &mut Vm, class: Gc<Class>, special| match kind {
        // Of `object`'s comparisons, only this one does more than the fallback below.
        CompareKind::Ne => member(vm, class, special),
        _ => overridden(vm, class, special),
    };
    let mut order = [asks_left.then_some((left, forward, lhs, rhs)), Some((right, mirrored, rhs, lhs))];
    if left != right && right.is_subclass_of(left) {
        order.reverse();
    }
    for (class, special, receiver, other) in order.into_iter().flatten() {
        let Some(method) = find(vm, class, special) else { continue };
        let answer = invoke(vm, method, receiver, &[super::wrappers::operand_for(method, receiver, other)])?;
        if !answer.is(Value::NOT_IMPLEMENTED) {
            return Ok(answer);
        }
    }
    if is_equality(kind) {
        return Ok((lhs.is(rhs) == (kind == CompareKind::Eq)).into());
    }
    let (left, right) = (type_name(vm, lhs), type_name(vm, rhs));
    throw!(vm, TypeError, "'{symbol}' not supported between instances of '{left}' and '{right}'")
}

/// `None` unless both are of built-in types that have this comparison.
#[inline]
pub(super) fn builtin_compare(vm: &mut Vm, kind: CompareKind, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    let is_equal = match (lhs.view(), rhs.view()) {
        (View::Tuple(a), View::Tuple(b)) => {
            let (a, b) = (a.items(), b.items());
            return Some(compare_items(vm, kind, |index| (a.get(index).copied(), b.get(index).copied())));
        }
        (View::List(a), View::List(b)) => return Some(compare_lists(vm, kind, a, b)),
        (View::Set(a), View::Set(b)) => return Some(compare_sets(vm, kind, [a, b])),
        (View::Array(a), View::Array(b)) if is_bytes(a) == is_bytes(b) => {
            return Some(compare_lists(vm, kind, a.items(), b.items()));
        }
        (View::Str(_), View::Str(_)) => return Some(Ok(satisfies(kind, scalar_order(lhs, rhs)?).into())),
        _ if is_number(lhs) && is_number(rhs) => match number::compare(lhs, rhs) {
            Some(ordering) => return Some(Ok(satisfies(kind, ordering).into())),
            None if is_equality(kind) => Ok(number::equals(lhs, rhs)?),
            None => return None,
        },
        _ if !is_equality(kind) => return None,
        (View::Dict(a), View::Dict(b)) => dicts_equal(vm, a, b),
        (View::Range(a), View::Range(b)) => {
            let (a, b) = (ranges::key(vm, a), ranges::key(vm, b));
            same_or_equal(vm, a, b)
        }
        (View::Method(a), View::Method(b)) => Ok(a.function.is(b.function) && identical(a.receiver, b.receiver)),
        _ if is_aloof(lhs) && is_aloof(rhs) => Ok(lhs.is(rhs)),
        _ => return None,
    };
    Some(is_equal.map(|is_equal| (is_equal == (kind == CompareKind::Eq)).into()))
}

/// Whether a value is known to equal nothing outside its own family of types, so that no method need be asked.
#[inline]
fn is_aloof(value: Value) -> bool {
    is_number(value)
        || matches!(value.view(), View::None | View::Str(_) | View::List(_) | View::Tuple(_) | View::Class(_))
}

/// Compares two set-like collections. `is_within(i)` tells whether the other has every item of operand `i`.
pub fn compare_by_inclusion(
    kind: CompareKind,
    [left, right]: [usize; 2],
    is_within: impl FnOnce(usize) -> Outcome<bool>,
) -> Outcome<Value> {
    let (sizes_allow, inner) = match kind {
        CompareKind::Lt => (left < right, 0),
        CompareKind::Le => (left <= right, 0),
        CompareKind::Gt => (left > right, 1),
        CompareKind::Ge => (left >= right, 1),
        _ => (left == right, 0),
    };
    Ok(Value::bool((sizes_allow && is_within(inner)?) != (kind == CompareKind::Ne)))
}

#[inline]
pub fn compare_sets(vm: &mut Vm, kind: CompareKind, sets: [Gc<Set>; 2]) -> Outcome<Value> {
    compare_by_inclusion(kind, sets.map(Gc::<Set>::len), |inner| {
        vm.recurse(" in comparison", |vm| sets[inner].is_subset(vm, sets[1 - inner]))
    })
}

fn compare_lists(vm: &mut Vm, kind: CompareKind, a: Gc<List>, b: Gc<List>) -> Outcome<Value> {
    fn common_prefix<T: Copy + PartialEq>(a: Option<&[Cell<T>]>, b: Option<&[Cell<T>]>) -> Option<usize> {
        Some(a?.iter().zip(b?).take_while(|(a, b)| a == b).count())
    }
    if is_equality(kind) && a.len() != b.len() {
        return Ok((kind == CompareKind::Ne).into());
    }
    let skip = common_prefix::<i64>(a.cells(vm), b.cells(vm))
        .or_else(|| common_prefix::<f64>(a.cells(vm), b.cells(vm)))
        .or_else(|| common_prefix::<u8>(a.cells(vm), b.cells(vm)))
        .or_else(|| common_prefix::<bool>(a.cells(vm), b.cells(vm)))
        .unwrap_or(0);
    compare_items(vm, kind, |index| (a.item(skip + index), b.item(skip + index)))
}

/// Compares two sequences by their first unequal items, or else by their lengths.
#[inline(always)]
fn compare_items(
    vm: &mut Vm,
    kind: CompareKind,
    items_at: impl Fn(usize) -> (Option<Value>, Option<Value>),
) -> Outcome<Value> {
    let mut index = 0;
    loop {
        match items_at(index) {
            (Some(a), Some(b)) if a.is(b) => {}
            (Some(a), Some(b)) => match scalar_order(a, b) {
                Some(Some(Ordering::Equal)) => vm.check_interrupt()?,
                Some(ordering) => return Ok(satisfies(kind, ordering).into()),
                None => {
                    if let Some(answer) = compare_nested(vm, kind, a, b)? {
                        return Ok(answer);
                    }
                }
            },
            (a, b) => return Ok(satisfies(kind, Some(a.is_some().cmp(&b.is_some()))).into()),
        }
        index += 1;
    }
}

/// `None` if the two are equal.
#[inline(never)]
fn compare_nested(vm: &mut Vm, kind: CompareKind, a: Value, b: Value) -> Outcome<Option<Value>> {
    vm.check_interrupt()?;
    vm.recurse(" in comparison", |vm| match same_or_equal(vm, a, b)? {
        true => Ok(None),
        false if is_equality(kind) => Ok(Some((kind == CompareKind::Ne).into())),
        false => compare(vm, kind, a, b).map(Some),
    })
}

fn dicts_equal(vm: &mut Vm, a: Gc<Dict>, b: Gc<Dict>) -> Outcome<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    for (key, value) in a.iter() {
        vm.check_interrupt()?;
        match b.lookup(vm, key)? {
            Some(other) if value.is(other) || compare_nested(vm, CompareKind::Eq, value, other)?.is_none() => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}
