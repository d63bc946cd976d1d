//! The `collections` module.
//!
//! Invariant: its mappings are real dicts and its named tuples real tuples, which differ only by their class, so every
//! fast path for those applies to them. `ChainMap` and the `User` classes are written in Python.

mod counter;
mod default_dict;
mod deque;
pub mod named_tuple;
mod ordered_dict;
mod ring;

pub use ordered_dict::is_ordered_dict;

use super::LibraryModule;
use crate::model::Special;
use crate::runtime::Native;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[Native::function("namedtuple", 0, 2, named_tuple::namedtuple).with_keywords()],
    classes: &[&counter::COUNTER, &default_dict::DEFAULT_DICT, &deque::DEQUE, &ordered_dict::ORDERED_DICT],
    setup: Some(|vm, module| {
        let key = vm.special(Special::Module);
        vm.builtin_class(&counter::COUNTER).define(vm, key, module.name.into());
        Ok(())
    }),

    ..LibraryModule::named("collections")
};
