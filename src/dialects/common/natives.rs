//! What the built-ins of the dynamically typed languages share: loose argument lists, the script's globals, random
//! numbers and sorting by a script's own comparison.

use std::cell::Cell;
use std::marker::PhantomData;

use super::emit;
use crate::runtime::{Extension, Gc, List, Module, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::sort::{SORTING_COPIES, merge};
use crate::syntax::Span;
use crate::syntax::ast::Stmt;

/// A native that takes any number of arguments. `$call` gets them as the `Arguments` type that is in scope.
macro_rules! lenient_native {
    ($name:literal, $call:expr) => {
        $crate::runtime::Native::function($name, 0, $crate::runtime::Native::ANY_NUMBER, |vm, args| {
            let call: fn(&mut $crate::runtime::Vm, Arguments) -> $crate::runtime::Outcome<$crate::runtime::Value> =
                $call;
            call(vm, Arguments::new($name, args.values))
        })
    };
}
pub(crate) use lenient_native;

/// How a language names the type of a value in its messages.
pub trait Describe: Copy {
    fn describe(value: Value) -> String;
}

/// The arguments of a built-in of the language `L`, which adds readers for its own types. Missing ones are `None`.
#[derive(Clone, Copy)]
pub struct Arguments<'a, L> {
    pub function: &'static str,
    pub values: &'a [Value],
    language: PhantomData<L>,
}

impl<'a, L: Describe> Arguments<'a, L> {
    pub fn new(function: &'static str, values: &'a [Value]) -> Self {
        Self { function, values, language: PhantomData }
    }

    pub fn get(self, index: usize) -> Value {
        self.values.get(index).copied().unwrap_or(Value::NONE)
    }

    pub fn refuse<T>(self, vm: &mut Vm, index: usize, wanted: &str) -> Outcome<T> {
        let found = L::describe(self.get(index));
        throw!(vm, TypeError, "argument {} of '{}' must be {wanted}, not {found}", index + 1, self.function)
    }

    pub fn optional<T>(
        self,
        vm: &mut Vm,
        index: usize,
        read: fn(Self, &mut Vm, usize) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if self.get(index).is_none() { Ok(None) } else { read(self, vm, index).map(Some) }
    }
}

pub fn find_native(groups: &[&'static [Native]], name: &str) -> Option<&'static Native> {
    groups.iter().copied().flatten().find(|native| native.name == name)
}

/// The hidden built-in that goes with [`attach_globals`].
pub static HIDDEN: &[Native] = &[Native::function("attach_globals", 1, 1, |vm, args| {
    vm.extension::<Globals>().0.set(args[0].as_function().map(|function| function.code.module));
    Ok(Value::NONE)
})];

#[derive(Default)]
struct Globals(Cell<Option<Gc<Module>>>);

impl Extension for Globals {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.0.get());
    }
}

/// The first statement of a program whose built-ins use [`globals`]. It shows them a function, which knows its module.
pub fn attach_globals(span: Span) -> Stmt {
    emit::perform("%attach_globals", vec![emit::lenient_function("".into(), Vec::new(), Vec::new(), span)], span)
}

/// The module of the running script.
pub fn globals(vm: &mut Vm) -> Gc<Module> {
    let attached = vm.extension::<Globals>();
    let module = attached.0.get().unwrap_or_else(|| vm.new_module(""));
    attached.0.set(Some(module));
    module
}

/// The value of a global, or `None`.
pub fn global(vm: &mut Vm, name: &str) -> Value {
    let name = vm.intern(name);
    globals(vm).lookup(name).unwrap_or(Value::NONE)
}

/// The state of a SplitMix64 generator. Until it is seeded, it differs from run to run.
#[derive(Default)]
struct Random(Cell<Option<u64>>);

impl Extension for Random {}

pub fn seed_random(vm: &mut Vm, seed: u64) {
    vm.extension::<Random>().0.set(Some(seed));
}

fn random_bits(vm: &mut Vm) -> u64 {
    let random = vm.extension::<Random>();
    let state = random.0.get().unwrap_or(vm.hash_seed).wrapping_add(0x9e37_79b9_7f4a_7c15);
    random.0.set(Some(state));
    let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}

/// From 0 up to, but not including, 1.
pub extern "C" fn random_fraction(vm: &mut Vm) -> f64 {
    (random_bits(vm) >> 11) as f64 / (1u64 << 53) as f64
}

/// Both ends are included, and `low` must not be above `high`.
pub fn random_between(vm: &mut Vm, low: i64, high: i64) -> i64 {
    let count = u128::from(high.abs_diff(low)) + 1;
    low.wrapping_add(((u128::from(random_bits(vm)) * count) >> 64) as i64)
}

pub fn copy_list(vm: &mut Vm, list: Gc<List>) -> Outcome<Gc<List>> {
    let copy = vm.empty_list();
    copy.extend_from(vm, list, 0..list.len())?;
    Ok(copy)
}

/// A new list in a stable order. `belongs_after` may run script code and need not be consistent.
pub fn sorted(
    vm: &mut Vm,
    list: Gc<List>,
    mut belongs_after: impl FnMut(&mut Vm, Value, Value) -> Outcome<bool>,
) -> Outcome<Gc<List>> {
    vm.reserve_scratch((1 + SORTING_COPIES) * list.len() * size_of::<Value>())?;
    // The copy keeps the items alive, whatever the script does to the list.
    let (copy, mut items) = (copy_list(vm, list)?, Vec::from_iter(list.iter()));
    merge::sort(&mut items, |later, earlier| vm.check_interrupt().and_then(|()| belongs_after(vm, earlier, later)))?;
    items.into_iter().enumerate().try_for_each(|(position, item)| copy.set(vm, position, item))?;
    Ok(copy)
}

/// Adds to text whose length a script chooses.
pub fn push_text(vm: &mut Vm, out: &mut String, text: &str) -> Outcome<()> {
    if out.capacity() - out.len() < text.len() {
        vm.check_interrupt()?;
        vm.reserve_str(out.len() + text.len())?;
    }
    out.push_str(text);
    Ok(())
}
