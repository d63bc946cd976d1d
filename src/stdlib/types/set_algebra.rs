//! Operations between a set and any iterable.
//!
//! Invariant: which operand is walked, and when a table is copied or grown ahead of time, decide the order of the
//! result, so each choice here is the one that CPython makes.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::runtime::iteration::Cursor;
use crate::runtime::{Dict, Gc, Member, Outcome, Set, Value, Vm};

/// Returns whether `visit` ended the walk.
fn walk(
    vm: &mut Vm,
    iterable: Value,
    mut visit: impl FnMut(&mut Vm, Member) -> Outcome<ControlFlow<()>>,
) -> Outcome<bool> {
    if let Some(set) = iterable.as_set() {
        for member in set.members() {
            vm.check_interrupt()?;
            if visit(vm, member)?.is_break() {
                return Ok(true);
            }
        }
        return Ok(false);
    }
    let cursor = Cursor::over(vm, iterable)?;
    while let Some(key) = cursor.next(vm)? {
        let member = Member::of(vm, key)?;
        if visit(vm, member)?.is_break() {
            return Ok(true);
        }
    }
    Ok(false)
}

fn for_each<T>(vm: &mut Vm, iterable: Value, mut visit: impl FnMut(&mut Vm, Member) -> Outcome<T>) -> Outcome<()> {
    walk(vm, iterable, |vm, member| visit(vm, member).map(|_| Continue(()))).map(drop)
}

/// Whether some item's membership of `set` is as `wanted`.
fn finds(vm: &mut Vm, iterable: Value, set: Gc<Set>, wanted: bool) -> Outcome<bool> {
    walk(vm, iterable, |vm, member| Ok(if set.has(vm, member)? == wanted { Break(()) } else { Continue(()) }))
}

fn plain_dict(value: Value) -> Option<Gc<Dict>> {
    value.as_dict().filter(|dict| dict.class.get().is_none())
}

/// The set to search and the operand to walk, which is the smaller if both are sets.
fn larger_first(set: Gc<Set>, other: Value) -> (Gc<Set>, Value) {
    other.as_set().filter(|other| other.len() > set.len()).map_or((set, other), |other| (other, set.into()))
}

pub fn collect_set(vm: &mut Vm, iterable: Value, frozen: bool) -> Outcome<Gc<Set>> {
    let set = vm.new_set(frozen);
    add_all(vm, set, iterable)?;
    Ok(set)
}

pub fn add_all(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<()> {
    if let Some(other) = other.as_set() {
        return set.merge(vm, other);
    }
    if let Some(dict) = plain_dict(other) {
        set.make_room(vm, dict.len())?;
    }
    for_each(vm, other, |vm, member| set.insert(vm, member))
}

pub fn remove_all(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<()> {
    let doomed = match other.as_set() {
        Some(other) if other == set => {
            set.clear();
            return Ok(());
        }
        Some(huge) if huge.len() / 8 > set.len() => intersection(vm, set, other)?.into(),
        _ => other,
    };
    for_each(vm, doomed, |vm, member| set.remove(vm, member))?;
    set.tidy(vm)
}

pub fn retain_all(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<()> {
    intersection(vm, set, other).map(|common| set.take_from(common))
}

/// Removes the items that the set has, and adds those that it lacks.
pub fn toggle_all(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<()> {
    if other.as_set() == Some(set) {
        set.clear();
        return Ok(());
    }
    let is_distinct = other.as_set().is_some() || plain_dict(other).is_some();
    let distinct = if is_distinct { other } else { collect_set(vm, other, false)?.into() };
    for_each(vm, distinct, |vm, member| if set.remove(vm, member)? { Ok(()) } else { set.insert(vm, member) })
}

pub fn intersection(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<Gc<Set>> {
    if other.as_set() == Some(set) {
        return set.copy(vm, set.is_frozen());
    }
    let (result, (searched, walked)) = (vm.new_set(set.is_frozen()), larger_first(set, other));
    walk(vm, walked, |vm, member| {
        if !searched.has(vm, member)? {
            return Ok(Continue(()));
        }
        result.insert(vm, member)?;
        Ok(if result.len() >= searched.len() { Break(()) } else { Continue(()) })
    })?;
    Ok(result)
}

pub fn difference(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<Gc<Set>> {
    let (other_set, other_dict) = (other.as_set(), plain_dict(other));
    let other_len = other_set.map(|set| set.len()).or(other_dict.map(|dict| dict.len()));
    if other_len.is_none_or(|other_len| set.len() / 4 > other_len) {
        let result = set.copy(vm, set.is_frozen())?;
        remove_all(vm, result, other)?;
        return Ok(result);
    }
    let result = vm.new_set(set.is_frozen());
    for_each(vm, set.into(), |vm, member| {
        let is_excluded = match (other_set, other_dict) {
            (Some(other), _) => other.has(vm, member)?,
            (_, other) => other.map_or(Ok(None), |other| other.lookup(vm, member.key))?.is_some(),
        };
        if is_excluded { Ok(()) } else { result.insert(vm, member) }
    })?;
    Ok(result)
}

pub fn is_subset(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<bool> {
    match other.as_set() {
        Some(other) => set.is_subset(vm, other),
        None => Ok(intersection(vm, set, other)?.len() == set.len()),
    }
}

pub fn is_superset(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<bool> {
    Ok(!finds(vm, other, set, false)?)
}

pub fn is_disjoint(vm: &mut Vm, set: Gc<Set>, other: Value) -> Outcome<bool> {
    let (searched, walked) = larger_first(set, other);
    Ok(!finds(vm, walked, searched, true)?)
}
