//! Sorting lists.
//!
//! Under a total order every stable sort gives the same result, so keys that plainly have one take the fastest sort
//! there is. Any others take [`merge::sort`], which follows CPython comparison for comparison.

pub mod merge;
mod order;

use std::cell::Cell;
use std::cmp::Ordering;

pub use merge::bisect;
use order::{Orderliness, ranks};
pub use order::{is_less, plain_order};
use smallvec::SmallVec;

use crate::model;
use crate::runtime::{Args, Gc, Item, List, Outcome, Storage, Value, Vm, throw};

/// The most items that are sorted without a look at the interrupt flag.
const UNINTERRUPTED: usize = 1 << 20;

type Scratch<T> = SmallVec<[T; 32]>;

#[derive(Clone, Copy, Default)]
pub struct SortOptions {
    pub key: Option<Value>,
    pub reverse: bool,
}

impl SortOptions {
    pub fn from_keywords(vm: &mut Vm, args: Args) -> Outcome<Self> {
        let [key, reverse] = model::parse_keywords(vm, "sort", args, ["key", "reverse"])?;
        let reverse = reverse.map_or(Ok(0), |reverse| model::as_index(vm, reverse))? != 0;
        Ok(Self { key: key.filter(|key| !key.is_none()), reverse })
    }
}

/// Script code that runs meanwhile finds the list empty, and must leave it so.
pub fn sort_list(vm: &mut Vm, list: Gc<List>, options: SortOptions) -> Outcome<()> {
    if options.key.is_none() {
        if list.storage() == Storage::Int {
            return sort_unboxed::<i64>(vm, list, options.reverse);
        } else if list.cells::<f64>(vm).is_some_and(|floats| floats.iter().all(|float| !float.get().is_nan())) {
            return sort_unboxed::<f64>(vm, list, options.reverse);
        }
    }
    let items = vm.empty_list();
    items.swap_contents(list);
    let result = sort_hidden(vm, items, options);
    let was_modified = list.capacity() != 0;
    items.swap_contents(list);
    if result.is_ok() && was_modified {
        throw!(vm, ValueError, "list modified during sort");
    }
    result
}

fn sort_unboxed<T: Item + PartialOrd>(vm: &mut Vm, list: Gc<List>, reverse: bool) -> Outcome<()> {
    vm.reserve_copies(list.len() * size_of::<T>(), SORTING_COPIES)?;
    let mut items: Scratch<T> = list.cells(vm).unwrap_or_default().iter().map(Cell::get).collect();
    let order = |a: &T, b: &T| if a < b { Ordering::Less } else { (a > b).cmp(&false) };
    in_direction(&mut items, reverse, |items| sort_total(vm, items, order))?;
    list.cells(vm).unwrap_or_default().iter().zip(items).for_each(|(cell, item)| cell.set(item));
    Ok(())
}

/// The items, and the space in which runs of them are merged as it grows.
pub const SORTING_COPIES: usize = 3;

/// Stands for an item while it is sorted.
#[derive(Clone, Copy)]
struct Ticket {
    ranks: (i64, i64),
    index: usize,
}

/// No script can reach `items`.
fn sort_hidden(vm: &mut Vm, items: Gc<List>, options: SortOptions) -> Outcome<()> {
    let keys = options.key.map_or(Ok(items), |key| keys_of(vm, items, key))?;
    let key_of = |ticket: &Ticket| keys.item(ticket.index).unwrap_or(Value::NONE);
    vm.reserve_copies(keys.len() * size_of::<Ticket>(), SORTING_COPIES)?;
    let mut tickets = Scratch::with_capacity(keys.len());
    tickets.extend(keys.iter().enumerate().map(|(index, key)| Ticket { ranks: ranks(key), index }));

    let result = in_direction(&mut tickets, options.reverse, |tickets| match Orderliness::of(keys) {
        Orderliness::Ranked => sort_total(vm, tickets, |a, b| a.ranks.0.cmp(&b.ranks.0)),
        Orderliness::Plain => sort_total(vm, tickets, |a, b| {
            a.ranks.cmp(&b.ranks).then_with(|| plain_order(key_of(a), key_of(b)).unwrap_or(Ordering::Equal))
        }),
        Orderliness::Unknown => merge::sort(tickets, |a, b| {
            vm.check_interrupt()?;
            is_less(vm, key_of(&a), key_of(&b))
        }),
    });

    let sorted = vm.empty_list();
    sorted.make_room(vm, items.len(), items.storage())?;
    tickets.iter().filter_map(|ticket| items.item(ticket.index)).try_for_each(|item| sorted.push(vm, item))?;
    items.swap_contents(sorted);
    result
}

fn keys_of(vm: &mut Vm, items: Gc<List>, key: Value) -> Outcome<Gc<List>> {
    let keys = vm.empty_list();
    for item in items.iter() {
        vm.safepoint()?;
        let key = vm.call(key, &[item])?;
        keys.push(vm, key)?;
    }
    Ok(keys)
}

/// Reversing both before and after keeps equal items in their first order.
fn in_direction<T>(items: &mut [T], reverse: bool, sort: impl FnOnce(&mut [T]) -> Outcome<()>) -> Outcome<()> {
    if !reverse {
        return sort(items);
    }
    items.reverse();
    let result = sort(items);
    items.reverse();
    result
}

fn sort_total<T: Copy>(vm: &mut Vm, items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Copy) -> Outcome<()> {
    for chunk in items.chunks_mut(UNINTERRUPTED) {
        vm.check_interrupt()?;
        chunk.sort_by(order);
    }
    if items.len() <= UNINTERRUPTED {
        return Ok(());
    }
    merge::sort(items, |a, b| vm.check_interrupt().map(|()| order(&a, &b).is_lt()))
}
