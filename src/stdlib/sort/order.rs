//! Ordering values without running script code, where that is possible.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::model;
use crate::runtime::keys::is_small;
use crate::runtime::{Gc, List, Outcome, Tag, Value, View, Vm};
use crate::syntax::operators::CompareKind;

#[inline(always)]
fn order_of_scalars(a: Value, b: Value) -> Option<Ordering> {
    match (a.tag(), b.tag()) {
        (Tag::Int | Tag::Bool | Tag::Int64, Tag::Int | Tag::Bool | Tag::Int64) => {
            Some((a.bits() as i64).cmp(&(b.bits() as i64)))
        }
        (Tag::Float | Tag::Float64, Tag::Float | Tag::Float64) => {
            f64::from_bits(a.bits()).partial_cmp(&f64::from_bits(b.bits()))
        }
        // UTF-8 sorts as code points do.
        _ => Some(a.as_str()?.as_str().cmp(b.as_str()?.as_str())),
    }
}

/// The order of two integers, floats or strings, or of plain tuples that are told apart by those.
#[inline(always)]
pub fn plain_order(a: Value, b: Value) -> Option<Ordering> {
    let (Some(a), Some(b)) = (plain_items(&a), plain_items(&b)) else { return order_of_scalars(a, b) };
    for (&a, &b) in a.iter().zip(b) {
        match order_of_scalars(a, b)? {
            Ordering::Equal => {}
            decided => return Some(decided),
        }
    }
    Some(a.len().cmp(&b.len()))
}

/// The class of a named tuple may have an order of its own.
#[inline(always)]
fn plain_items(value: &Value) -> Option<&[Value]> {
    value.as_tuple().filter(|tuple| tuple.class().is_none()).and(value.tuple_items())
}

/// The truth of `a < b`.
#[inline(always)]
pub fn is_less(vm: &mut Vm, a: Value, b: Value) -> Outcome<bool> {
    plain_order(a, b).map_or_else(|| model::holds(vm, CompareKind::Lt, a, b), |order| Ok(order.is_lt()))
}

/// How far [`plain_order`] and [`ranks`] go in ordering a whole list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Orderliness {
    /// The ranks tell all.
    Ranked,
    /// `plain_order` is a total order of the items, and quick.
    Plain,
    Unknown,
}

impl Orderliness {
    pub fn of(keys: Gc<List>) -> Self {
        let family = |value: Value| match value.as_plain_float().view() {
            View::Int(_) | View::Bool(_) => Some(Tag::Int),
            View::Typed if value.tag() == Tag::Int64 => Some(Tag::Int),
            View::Float(float) if !float.is_nan() => Some(Tag::Float),
            View::Str(_) => Some(Tag::Str),
            _ => None,
        };
        if let Some(first) = keys.item(0).and_then(family) {
            return match first {
                _ if keys.iter().any(|key| family(key) != Some(first)) => Self::Unknown,
                Tag::Str if keys.iter().all(is_small) => Self::Plain,
                Tag::Str => Self::Unknown,
                _ => Self::Ranked,
            };
        }
        let mut columns = SmallVec::<[Option<Tag>; 8]>::new();
        let mut fits_columns = |items: &[Value]| {
            columns.extend(items.iter().skip(columns.len()).map(|&item| family(item)));
            items.iter().zip(&columns).all(|(&item, &column)| column.is_some() && family(item) == column)
        };
        if keys.iter().all(|key| is_small(key) && plain_items(&key).is_some_and(&mut fits_columns)) {
            Self::Plain
        } else {
            Self::Unknown
        }
    }
}

/// Among the items of an orderly list, one of lower rank is less. Comparing ranks spares a visit to the objects.
fn rank(key: Value) -> i64 {
    match key.as_plain_float().view() {
        View::Float(float) => {
            // Adding zero makes the two zeros one.
            let bits = (float + 0.0).to_bits() as i64;
            if bits < 0 { bits ^ i64::MAX } else { bits }
        }
        View::Str(text) => {
            let mut prefix = [0; 8];
            prefix.iter_mut().zip(text.as_str().bytes()).for_each(|(slot, byte)| *slot = byte);
            i64::from_be_bytes(prefix) ^ i64::MIN
        }
        _ => key.as_int_or_bool().or_else(|| key.as_typed_int()).unwrap_or(i64::MIN),
    }
}

/// The ranks of a tuple's first two items, or of any other key and nothing.
pub fn ranks(key: Value) -> (i64, i64) {
    let Some(items) = plain_items(&key) else { return (rank(key), 0) };
    let rank_at = |index: usize| items.get(index).map_or(i64::MIN, |&item| rank(item));
    // Strings of equal rank may still differ, and then the next item has no say.
    (rank_at(0), if items.first().is_some_and(|first| first.tag() == Tag::Str) { i64::MIN } else { rank_at(1) })
}
