//! The `functools` module. The decorators themselves are in `functools.py`.

mod cache;
mod callable;
mod comparison_key;
mod partial;

use super::LibraryModule;
use crate::runtime::Native;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("_cached", 3, 3, cache::wrap),
        Native::function("cmp_to_key", 0, 1, comparison_key::cmp_to_key).with_keywords(),
    ],
    classes: &[&partial::PARTIAL],
    source: Some(include_str!("functools.py")),
    ..LibraryModule::named("functools")
};
