//! `dataclasses`. Methods are generated as source text, so they run exactly as hand-written ones would.

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};
use crate::stdlib::import;

pub static DATACLASSES: LibraryModule = LibraryModule {
    functions: &[
        Native::function("_run", 2, 2, run),
        Native::function("_guard_cycle", 2, 2, |vm, args| {
            let text = model::guard_cycle(vm, args[0], "...", |vm| {
                vm.call(args[1], &args[..1]).and_then(|text| model::str(vm, text))
            })?;
            Ok(vm.str_value(&text))
        }),
        Native::function("_write_once", 3, 3, |vm, args| {
            let Some((class, names)) = args[0].as_class().zip(args[1].as_tuple()) else {
                throw!(vm, TypeError, "_write_once() takes a class, a tuple and a function");
            };
            Ok(vm.new_object(model::WriteOnce { class, names, refuse: args[2] }))
        }),
        Native::function("_is_hashable", 1, 1, |vm, args| {
            Ok(args[0].as_class().is_some_and(|class| model::is_hashable(vm, class)).into())
        }),
        Native::function("_deepcopy", 1, 1, |vm, args| {
            let deepcopy = import::library_member(vm, "copy", "deepcopy")?;
            vm.call(deepcopy, &args)
        }),
    ],
    source: Some(include_str!("dataclasses.py")),
    ..LibraryModule::named("dataclasses")
};

/// `_run(source, variables)` runs the source in a new module that starts with those variables, and gives the module.
fn run(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some((source, variables)) = args[0].as_str().zip(args[1].as_dict()) else {
        throw!(vm, TypeError, "_run() takes a str and a dict");
    };
    let module = vm.new_module("dataclasses");
    module.define(vm, "__name__", module.name.into());
    for (name, value) in variables.iter() {
        let name = model::name_argument(vm, name)?;
        module.variable(vm, name).store(value);
    }
    import::run_library_source(vm, source.as_str(), module).map(|()| module.into())
}
