//! `class` and `import`.

use super::FROM_FRONT_END;
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm};
use crate::stdlib::import;

pub static FUNCTIONS: &[Native] = &[
    Native::function("%class", 4, 4, class),
    Native::function("%import", 1, 1, import),
    Native::function("%import_from", 2, 2, import_from),
    Native::function("%import_all", 2, 2, import_all),
];

fn text(value: &Value) -> &str {
    value.text().expect(FROM_FRONT_END)
}

/// `%class(name, qualified_name, bases, namespace)`
fn class(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (bases, namespace) = args[2].as_tuple().zip(args[3].as_dict()).expect(FROM_FRONT_END);
    model::create_class(vm, text(&args[0]), text(&args[1]), bases.items(), namespace)
}

/// `%import(dotted_name)`
fn import(vm: &mut Vm, args: Args) -> Outcome<Value> {
    import::import_module(vm, text(&args[0])).map(Value::from)
}

/// `%import_from(module, name)`
fn import_from(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = vm.intern(text(&args[1]));
    import::import_from(vm, args[0].as_module().expect(FROM_FRONT_END), name)
}

/// `%import_all(module, function)` copies the public members into the module that defined `function`.
fn import_all(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (module, function) = args[0].as_module().zip(args[1].as_function()).expect(FROM_FRONT_END);
    let members = import::public_members(vm, module)?;
    for &(name, value) in vm.root(members).iter() {
        function.code.module.variable(vm, name).store(value);
    }
    Ok(Value::NONE)
}
