//! The `heapq` module. Its functions over whole iterables are in `heapq.py`.
//!
//! Invariant: scripts see a heap as a list, so items are compared and moved exactly as CPython does it.

use std::cell::Cell;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Gc, Item, List, Native, Outcome, Value, Vm, throw};
use crate::stdlib::sort::{is_less, plain_order};
use crate::stdlib::text::argument_type;
use crate::syntax::operators::CompareKind;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("heappush", 2, 2, push),
        Native::function("heappop", 1, 1, |vm, args| pop::<false>(vm, "heappop", args)),
        Native::function("heapreplace", 2, 2, |vm, args| replace::<false>(vm, "heapreplace", args)),
        Native::function("heappushpop", 2, 2, push_pop),
        Native::function("heapify", 1, 1, |vm, args| heapify::<false>(vm, "heapify", args)),
        Native::function("_heappop_max", 1, 1, |vm, args| pop::<true>(vm, "_heappop_max", args)),
        Native::function("_heapreplace_max", 2, 2, |vm, args| replace::<true>(vm, "_heapreplace_max", args)),
        Native::function("_heapify_max", 1, 1, |vm, args| heapify::<true>(vm, "_heapify_max", args)),
    ],
    source: Some(include_str!("heapq.py")),
    ..LibraryModule::named("heapq")
};

/// Which item is out of place.
#[derive(Clone, Copy)]
enum Misplaced {
    /// It may be too small.
    Last,
    /// It may be too large for the heaps beneath it.
    At(usize),
}

/// `items` is asked for the heap again after each comparison, which may have run script code. Every item is in the heap
/// meanwhile, since a script may look at it.
#[inline(always)]
fn sift<Context, T: Copy>(
    context: &mut Context,
    items: impl Fn(&Context) -> &[Cell<T>],
    item: Misplaced,
    mut precedes: impl FnMut(&mut Context, T, T) -> Outcome<bool>,
) -> Outcome<()> {
    let len = items(context).len();
    let (top, mut at) = match item {
        Misplaced::Last => (0, len - 1),
        Misplaced::At(at) => (at, at),
    };
    let pair = |heap: &[Cell<T>], a: usize, b: usize| (heap[a].get(), heap[b].get());
    let swap = |heap: &[Cell<T>], a: usize, b: usize| heap[a].set(heap[b].replace(heap[a].get()));
    // An item from the bottom most likely belongs there, so it sinks all the way unexamined and then rises.
    while 2 * at + 1 < len {
        let mut child = 2 * at + 1;
        if child + 1 < len {
            let (left, right) = pair(items(context), child, child + 1);
            child += usize::from(!precedes(context, left, right)?);
        }
        swap(items(context), at, child);
        at = child;
    }
    while at > top {
        let (own, parent) = pair(items(context), at, (at - 1) / 2);
        if !precedes(context, own, parent)? {
            break;
        }
        swap(items(context), at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
    Ok(())
}

#[inline(always)]
fn sift_unboxed<T: Item + PartialOrd, const MAX: bool>(
    vm: &Vm,
    heap: Gc<List>,
    item: Misplaced,
) -> Option<Outcome<()>> {
    Some(sift(&mut heap.cells::<T>(vm)?, |items| items, item, |_, a, b| Ok(if MAX { b < a } else { a < b })))
}

fn restore<const MAX: bool>(vm: &mut Vm, heap: Gc<List>, item: Misplaced) -> Outcome<()> {
    let unboxed = sift_unboxed::<i64, MAX>(vm, heap, item)
        .or_else(|| sift_unboxed::<f64, MAX>(vm, heap, item))
        .or_else(|| sift_unboxed::<bool, MAX>(vm, heap, item));
    unboxed.unwrap_or_else(|| {
        sift(
            vm,
            |vm| heap.cells::<Value>(vm).unwrap_or_default(),
            item,
            |vm, a, b| {
                let (a, b) = if MAX { (b, a) } else { (a, b) };
                plain_order(a, b).map_or_else(|| is_less_in(vm, heap, a, b), |order| Ok(order.is_lt()))
            },
        )
    })
}

/// Fails if the comparison changed the heap's length or its storage.
#[inline(never)]
fn is_less_in(vm: &mut Vm, heap: Gc<List>, a: Value, b: Value) -> Outcome<bool> {
    let before = (heap.len(), heap.storage());
    let is_less = model::holds(vm, CompareKind::Lt, a, b)?;
    if (heap.len(), heap.storage()) != before {
        throw!(vm, RuntimeError, "list changed size during iteration");
    }
    Ok(is_less)
}

#[inline]
fn heap_argument(vm: &mut Vm, name: &str, args: Args) -> Outcome<Gc<List>> {
    let Some(heap) = args[0].unwrapped().as_list() else {
        let found = argument_type(vm, args[0]);
        throw!(vm, TypeError, "{name}() argument{} must be list, not {found}", if args.len() > 1 { " 1" } else { "" });
    };
    Ok(heap)
}

fn push(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let heap = heap_argument(vm, "heappush", args)?;
    heap.push(vm, args[1])?;
    restore::<false>(vm, heap, Misplaced::Last)?;
    Ok(Value::NONE)
}

#[inline]
fn replace_top<const MAX: bool>(vm: &mut Vm, heap: Gc<List>, item: Value) -> Outcome<Value> {
    let Some(top) = heap.item(0) else { throw!(vm, IndexError, "index out of range") };
    heap.set(vm, 0, item)?;
    restore::<MAX>(vm, heap, Misplaced::At(0))?;
    Ok(top)
}

fn pop<const MAX: bool>(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let heap = heap_argument(vm, name, args)?;
    let Some(last) = heap.pop() else { throw!(vm, IndexError, "index out of range") };
    if heap.is_empty() { Ok(last) } else { replace_top::<MAX>(vm, heap, last) }
}

fn replace<const MAX: bool>(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let heap = heap_argument(vm, name, args)?;
    replace_top::<MAX>(vm, heap, args[1])
}

fn push_pop(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (heap, item) = (heap_argument(vm, "heappushpop", args)?, args[1]);
    match heap.item(0) {
        Some(top) if is_less(vm, top, item)? => replace_top::<false>(vm, heap, item),
        _ => Ok(item),
    }
}

fn heapify<const MAX: bool>(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let heap = heap_argument(vm, name, args)?;
    for parent in (0..heap.len() / 2).rev() {
        vm.check_interrupt()?;
        restore::<MAX>(vm, heap, Misplaced::At(parent))?;
    }
    Ok(Value::NONE)
}
