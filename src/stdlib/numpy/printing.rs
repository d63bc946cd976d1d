//! Arrays as text, and the options that govern it.

use std::cell::RefCell;

use hotloop_array::PrintOptions;

use super::OrRaise;
use super::ndarray::receiver;
use crate::runtime::{Extension, Native, Vm};

pub const METHODS: &[Native] = &[
    Native::method("__repr__", 0, 0, |vm, args| {
        let (array, options) = (receiver(vm, args)?.array(), print_options(vm));
        let text = array.repr(vm, &options).or_raise(vm)?;
        vm.checked_str(&text)
    }),
    Native::method("__str__", 0, 0, |vm, args| {
        let (array, options) = (receiver(vm, args)?.array(), print_options(vm));
        let text = array.str(vm, &options).or_raise(vm)?;
        vm.checked_str(&text)
    }),
];

#[derive(Default)]
struct Options(RefCell<PrintOptions>);

impl Extension for Options {}

pub fn print_options(vm: &mut Vm) -> PrintOptions {
    vm.extension::<Options>().0.borrow().clone()
}

pub fn set_print_options(vm: &mut Vm, options: PrintOptions) {
    vm.extension::<Options>().0.replace(options);
}
