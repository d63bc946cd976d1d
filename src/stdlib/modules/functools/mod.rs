//! The `functools` module. The decorators themselves are in `functools.py`.

mod cache;
mod comparison_key;
mod partial;

use super::LibraryModule;
use crate::runtime::{Args, Native};

/// For the types that implement `Foreign::call`.
static CALLABLE: &[Native] = &[Native::method("__call__", 0, Native::ANY_NUMBER, |vm, args| {
    vm.recurse(" while calling a Python object", |vm| vm.call_with(args[0], Args { values: &args.values[1..], ..args }))
})
.with_keywords()];

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("_cached", 3, 3, cache::wrap),
        Native::function("cmp_to_key", 0, 1, comparison_key::cmp_to_key).with_keywords(),
    ],
    classes: &[&partial::PARTIAL],
    source: Some(include_str!("functools.py")),
    ..LibraryModule::named("functools")
};
