//! Tables: hybrids whose sequence has the keys 1, 2, 3, ...
//!
//! Invariants: no stored value is `nil`, and `rest` never holds a key from 1 to one past the end of `sequence`. The `extra`
//! of `rest` counts the items of the sequence that are older than all its keys.

use crate::runtime::{Gc, Hybrid, HybridRules, Outcome, Tag, Value, Vm, throw};

pub type Table = Hybrid;

/// Opening a gap reorders only about this many other keys, so that opening many stays linear.
const MAX_REORDERED: usize = 64;

pub static RULES: HybridRules = HybridRules {
    key_type: Tag::Float,
    first_key: 1,
    absent: Value::NONE,
    get: |vm, table, key| Ok(table.rest.lookup(vm, stored_key(key))?.unwrap_or(Value::NONE)),
    set: store,
    key_of: |key| if key.tag() == Tag::Marker { key.is(Value::ELLIPSIS).into() } else { key },
};

/// In a dict `true` is the key 1, so booleans are stored under stand-ins that tables never otherwise meet.
fn stored_key(key: Value) -> Value {
    key.as_bool().map_or(key, |bool| if bool { Value::ELLIPSIS } else { Value::NOT_IMPLEMENTED })
}

/// Storing `nil` removes the key.
pub fn store(vm: &mut Vm, table: Gc<Table>, key: Value, value: Value) -> Outcome<()> {
    let (sequence, len) = (table.sequence, table.sequence.len());
    match RULES.position(key) {
        Some(index) if index < len && value.is_none() => open_gap(vm, table, index),
        Some(index) if index < len => sequence.set(vm, index, value),
        Some(index) if index == len && !value.is_none() => {
            sequence.push(vm, value)?;
            while !table.rest.is_empty()
                && let Some(next) = table.rest.remove(vm, Value::float(sequence.len() as f64 + 1.0))?
            {
                sequence.push(vm, next)?;
            }
            Ok(())
        }
        _ if key.is_none() || key.as_float().is_some_and(f64::is_nan) => {
            throw!(vm, ValueError, "cannot store under the key {}", if key.is_none() { "nil" } else { "NaN" })
        }
        _ if value.is_none() => table.rest.remove(vm, stored_key(key)).map(drop),
        _ => {
            if table.rest.is_empty() {
                table.rest.set_extra(Value::int(len as i64));
            }
            table.rest.insert(vm, stored_key(key), value)
        }
    }
}

/// Removes an item of the sequence. Those after it join the other keys, in front of them if they came first.
#[cold]
fn open_gap(vm: &mut Vm, table: Gc<Table>, index: usize) -> Outcome<()> {
    let (sequence, rest) = (table.sequence, table.rest);
    let entry = |at: usize| Some((Value::float(at as f64 + 1.0), sequence.item(at)?));
    let older = rest.extra.get().as_int().filter(|_| !rest.is_empty()).map_or(sequence.len(), |len| len as usize);
    let mut earlier = index + 1..older.clamp(index + 1, sequence.len());
    let mut others = Vec::new();
    if earlier.is_empty() || rest.len() > earlier.len() + MAX_REORDERED {
        earlier.end = earlier.start;
    } else {
        others.extend(rest.iter());
        rest.clear();
    }
    let later = (earlier.end..sequence.len()).filter_map(entry);
    let vm = &mut vm.no_collection();
    earlier.filter_map(entry).chain(others).chain(later).try_for_each(|(key, item)| rest.insert(vm, key, item))?;
    rest.set_extra(Value::int(older.min(index) as i64));
    sequence.truncate(index);
    Ok(())
}

/// The keys outside the sequence, in insertion order.
pub fn other_keys(table: Gc<Table>) -> impl Iterator<Item = Value> {
    table.rest.iter().map(|(key, _)| (RULES.key_of)(key))
}
