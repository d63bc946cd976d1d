//! The `itertools` module.

mod combinatorics;
mod grouping;
mod selecting;
mod sources;

use super::LibraryModule;
use crate::runtime::Native;

/// Defines the class `itertools.NAME`, given the rest of the arguments for its constructor's `Native`.
macro_rules! tool {
    ($builtin:ident = $name:literal ($min:expr, $max:expr, $new:expr) $(.$option:ident())* $(, $methods:expr)?) => {
        pub static $builtin: BuiltinType = BuiltinType {
            $(methods: &[model::slots::ITERATOR, $methods],)?
            ..iterator_type(
                concat!("itertools.", $name),
                Some(&Native::function($name, $min, $max, $new)$(.$option())*),
            )
        };
    };
}
use tool;

const MANY: usize = Native::ANY_NUMBER;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[Native::function("tee", 1, 2, grouping::tee)],
    classes: &[
        &sources::COUNT,
        &sources::REPEAT,
        &sources::CYCLE,
        &sources::CHAIN,
        &selecting::ISLICE,
        &selecting::COMPRESS,
        &selecting::DROP_WHILE,
        &selecting::TAKE_WHILE,
        &selecting::FILTER_FALSE,
        &grouping::STAR_MAP,
        &grouping::ACCUMULATE,
        &grouping::PAIRWISE,
        &grouping::GROUP_BY,
        &grouping::ZIP_LONGEST,
        &combinatorics::PRODUCT,
        &combinatorics::PERMUTATIONS,
        &combinatorics::COMBINATIONS,
        &combinatorics::COMBINATIONS_WITH_REPLACEMENT,
    ],
    ..LibraryModule::named("itertools")
};
