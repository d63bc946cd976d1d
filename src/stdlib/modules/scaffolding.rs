//! `__future__` and `doctest`, which scripts use around their real work.

use super::LibraryModule;
use super::collections::named_tuple::library_class;
use crate::runtime::{Args, Native, Outcome, Value, Vm};

const FEATURES: &str = "nested_scopes generators division absolute_import with_statement print_function \
    unicode_literals generator_stop annotations";

/// In the order of their bits.
const OPTION_FLAGS: &str = "DONT_ACCEPT_TRUE_FOR_1 DONT_ACCEPT_BLANKLINE NORMALIZE_WHITESPACE ELLIPSIS SKIP \
    IGNORE_EXCEPTION_DETAIL REPORT_UDIFF REPORT_CDIFF REPORT_NDIFF REPORT_ONLY_FIRST_FAILURE FAIL_FAST";

pub static FUTURE: LibraryModule = LibraryModule {
    setup: Some(|vm, module| {
        FEATURES.split(' ').for_each(|feature| module.define(vm, feature, Value::TRUE));
        Ok(())
    }),
    ..LibraryModule::named("__future__")
};

pub static DOCTEST: LibraryModule = LibraryModule {
    functions: &[
        Native::function("testmod", 0, 9, test_module).with_keywords(),
        Native::function("run_docstring_examples", 0, 6, |vm, _| warn(vm).map(|()| Value::NONE)).with_keywords(),
    ],
    setup: Some(|vm, module| {
        OPTION_FLAGS.split(' ').enumerate().for_each(|(bit, flag)| module.define(vm, flag, Value::int(1 << bit)));
        Ok(())
    }),
    ..LibraryModule::named("doctest")
};

fn warn(vm: &mut Vm) -> Outcome<()> {
    vm.write_err("hotloop: doctest checked no examples, as hotloop does not run them\n")
}

fn test_module(vm: &mut Vm, _: Args) -> Outcome<Value> {
    warn(vm)?;
    let class = library_class(vm, "TestResults", &["failed", "attempted"])?;
    Ok(vm.new_named_tuple(class, &[Value::int(0); 2]).into())
}
