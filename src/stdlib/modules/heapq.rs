//! The `heapq` module. Its functions over whole iterables are in `heapq.py`.
//!
//! Invariant: scripts see a heap as a list, so items are compared and moved exactly as CPython does it.

use std::cell::Cell;
use std::cmp::Ordering;
use std::convert::Infallible;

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

/// An item on its way to its place. It can be taken up again after a comparison that gave no answer.
struct Sifting {
    top: usize,
    at: usize,
    is_sinking: bool,
}

impl Sifting {
    #[inline(always)]
    fn new(heap: Gc<List>, item: Misplaced) -> Self {
        match item {
            Misplaced::Last => Self { top: 0, at: heap.len() - 1, is_sinking: false },
            Misplaced::At(at) => Self { top: at, at, is_sinking: true },
        }
    }

    /// Every item is in the slice whenever `precedes` fails, since a script may then look at the list.
    #[inline(always)]
    fn run<T: Copy, E>(
        &mut self,
        heap: &[Cell<T>],
        mut precedes: impl FnMut(T, T) -> Result<bool, E>,
    ) -> Result<(), E> {
        // An item from the bottom most likely belongs there, so it sinks all the way unexamined and then rises.
        if self.is_sinking {
            while 2 * self.at + 1 < heap.len() {
                let left = 2 * self.at + 1;
                let prefers_right = left + 1 < heap.len() && !precedes(heap[left].get(), heap[left + 1].get())?;
                self.move_to(heap, left + usize::from(prefers_right));
            }
            self.is_sinking = false;
        }
        while self.at > self.top && precedes(heap[self.at].get(), heap[(self.at - 1) / 2].get())? {
            self.move_to(heap, (self.at - 1) / 2);
        }
        Ok(())
    }

    #[inline(always)]
    fn move_to<T: Copy>(&mut self, heap: &[Cell<T>], place: usize) {
        heap[self.at].set(heap[place].replace(heap[self.at].get()));
        self.at = place;
    }
}

#[inline(always)]
fn sift_unboxed<T: Item + PartialOrd, const MAX: bool>(vm: &Vm, heap: Gc<List>, item: Misplaced) -> Option<()> {
    Sifting::new(heap, item).run(heap.cells::<T>(vm)?, |a, b| Ok::<_, Infallible>(if MAX { b < a } else { a < b })).ok()
}

fn restore<const MAX: bool>(vm: &mut Vm, heap: Gc<List>, item: Misplaced) -> Outcome<()> {
    let unboxed = sift_unboxed::<i64, MAX>(vm, heap, item)
        .or_else(|| sift_unboxed::<f64, MAX>(vm, heap, item))
        .or_else(|| sift_unboxed::<bool, MAX>(vm, heap, item));
    if unboxed.is_some() {
        return Ok(());
    }
    let (mut sifting, mut answer) = (Sifting::new(heap, item), None);
    // A comparison that may run script code is made with no slice of the items held.
    while let Err((a, b)) = sifting.run(heap.cells::<Value>(vm).unwrap_or_default(), |a, b| {
        let (a, b) = if MAX { (b, a) } else { (a, b) };
        answer.take().or_else(|| plain_order(a, b).map(Ordering::is_lt)).ok_or((a, b))
    }) {
        answer = Some(is_less_in(vm, heap, a, b)?);
    }
    Ok(())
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
    let Some(heap) = args[0].as_list() else {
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
