//! `numpy`: binds the crate `hotloop-array` to scripts. What only composes whole-array operations is in `python/numpy/`.
//!
//! Invariant: the VM is the kernels' context, so a call that is given it may collect, and may run a script's handler of
//! warnings. An `Array` is a counted handle and needs no rooting.

mod arguments;
mod construct;
mod context;
mod convert;
mod copies;
mod dtype;
mod errstate;
mod fft;
mod files;
mod filled;
mod flags;
mod flat;
mod float_text;
mod formulas;
mod indexing;
mod joining;
mod keywords;
mod lacking;
mod linalg;
mod ndarray;
mod nested;
mod numba;
mod operators;
mod picking;
mod printing;
mod products;
mod promotion;
mod random;
mod reductions;
mod samples;
mod scalars;
mod sorting;
mod ufunc;
mod views;

pub use arguments::*;
pub use context::{OrRaise, stopped};
pub use convert::*;
pub use dtype::{dtype_value, optional_dtype, to_dtype, to_stored_dtype};
pub use lacking::{Written, has, has_module, is_starred_into, lacking_argument};
pub use ndarray::NDARRAY;

pub use scalars::scalar_type;
pub use views::STRIDE_TRICKS;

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

/// A `SHARED` group is among the methods too.
#[rustfmt::skip]
static FUNCTIONS: &[&[Native]] = &[
    construct::FUNCTIONS,
    errstate::FUNCTIONS,
    printing::FUNCTIONS,
    products::FUNCTIONS,
    promotion::FUNCTIONS,
    copies::FUNCTIONS,
    filled::FUNCTIONS,
    float_text::FUNCTIONS,
    formulas::FUNCTIONS,
    joining::FUNCTIONS,
    picking::FUNCTIONS,
    reductions::FUNCTIONS,
    samples::FUNCTIONS,
    sorting::FUNCTIONS,
    views::FUNCTIONS,
    &formulas::SHARED,
    &picking::SHARED,
    &reductions::SHARED,
    &sorting::SHARED,
    &views::SHARED,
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
    copies::METHODS,
    formulas::METHODS,
    picking::METHODS,
    sorting::METHODS,
    views::METHODS,
    &as_methods(formulas::SHARED),
    &as_methods(picking::SHARED),
    &as_methods(reductions::SHARED),
    &as_methods(sorting::SHARED),
    &as_methods(views::SHARED),
];

#[rustfmt::skip]
static CLASSES: &[&BuiltinType] = &[
    &NDARRAY,
    &dtype::DTYPE,
    &flat::FLAT,
    &ufunc::UFUNC,
];

/// They run last, in order.
#[rustfmt::skip]
static SETUPS: &[Setup] = &[
    scalars::setup,
    ufunc::setup,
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
