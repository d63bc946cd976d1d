//! `numpy`: binds the crate `hotloop-array` to scripts. What only composes whole-array operations is in `python/numpy/`.
//!
//! Invariant: the VM is the kernels' context, so a call that is given it may collect, and may run a script's handler of
//! warnings. An `Array` is a counted handle and needs no rooting.

mod arguments;
mod construct;
mod context;
mod convert;
mod dtype;
mod errstate;
mod fft;
mod files;
mod flags;
mod flat;
mod indexing;
mod linalg;
mod ndarray;
mod nested;
mod numba;
mod operators;
mod printing;
mod products;
mod promotion;
mod random;
mod scalars;

pub use arguments::*;
pub use context::{OrRaise, stopped};
pub use convert::*;
pub use dtype::{dtype_value, optional_dtype, to_dtype, to_stored_dtype};
pub use ndarray::NDARRAY;

pub use scalars::scalar_type;

use super::modules::{LibraryModule, Setup};
use crate::runtime::{BuiltinType, Gc, Module, Native, Outcome, Vm};

pub static MODULE: LibraryModule = LibraryModule { setup: Some(setup), ..LibraryModule::named("numpy") };

/// Those with a part in Rust, and the stand-in for Numba.
#[rustfmt::skip]
pub static SUBMODULES: &[&LibraryModule] = &[
    &fft::MODULE,
    &files::MODULE,
    &linalg::MODULE,
    &numba::MODULE,
    &random::MODULE,
];

#[rustfmt::skip]
static FUNCTIONS: &[&[Native]] = &[
    construct::FUNCTIONS,
    errstate::FUNCTIONS,
    printing::FUNCTIONS,
    products::FUNCTIONS,
    promotion::FUNCTIONS,
];

/// Those of `ndarray`. Scalars reach them through an array with no axes.
#[rustfmt::skip]
const METHODS: &[&[Native]] = &[
    ndarray::ATTRIBUTES,
    ndarray::PROTOCOLS,
    files::METHODS,
    flags::METHODS,
    indexing::METHODS,
    operators::METHODS,
    operators::COMPARISONS,
    operators::ARRAY_METHODS,
    printing::METHODS,
    products::METHODS,
];

#[rustfmt::skip]
static CLASSES: &[&BuiltinType] = &[
    &NDARRAY,
    &dtype::DTYPE,
    &flat::FLAT,
];

/// They run last, in order.
#[rustfmt::skip]
static SETUPS: &[Setup] = &[
    scalars::setup,
];

fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    for function in FUNCTIONS.iter().copied().flatten() {
        module.define(vm, function.name, function.into());
    }
    CLASSES.iter().for_each(|builtin| define_class(vm, module, builtin));
    SETUPS.iter().try_for_each(|setup| setup(vm, module))
}

fn define_class(vm: &mut Vm, module: Gc<Module>, builtin: &'static BuiltinType) {
    let class = vm.builtin_class(builtin);
    module.define(vm, &crate::model::short_name(class), class.into());
}
