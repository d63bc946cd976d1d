//! `class` and `import`.

use super::FROM_FRONT_END;
use crate::runtime::{Args, Native, Outcome, Value, Vm, model, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("%class", 4, 4, class),
    Native::function("%import", 1, 1, import),
    Native::function("%import_from", 2, 2, import_from),
    Native::function("%import_all", 2, 2, import_all),
];

/// `%class(name, qualified_name, bases, namespace)`
fn class(vm: &mut Vm, _args: Args) -> Outcome<Value> {
    Err(vm.unsupported("classes"))
}

/// `%import(dotted_name)`
fn import(vm: &mut Vm, _args: Args) -> Outcome<Value> {
    Err(vm.unsupported("import"))
}

/// `%import_from(module, name)`
fn import_from(vm: &mut Vm, _args: Args) -> Outcome<Value> {
    Err(vm.unsupported("import"))
}

/// `%import_all(module, function)` copies the public members into the module that defined `function`.
fn import_all(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let module = args[0].as_module().expect(FROM_FRONT_END);
    let importer = args[1].as_function().expect(FROM_FRONT_END).code.module;
    let Some(listed) = module.lookup(vm.intern("__all__")) else {
        for (name, value) in module.members().into_iter().filter(|(name, _)| !name.as_str().starts_with('_')) {
            importer.variable(vm, name).store(value);
        }
        return Ok(Value::NONE);
    };
    for item in vm.collect_list(listed)?.iter() {
        let Some(name) = item.as_str() else {
            throw!(vm, TypeError, "Item in {}.__all__ must be str, not {}", module.name, model::type_name(vm, item));
        };
        let name = vm.symbol(name);
        let value = model::get_attr(vm, module.into(), name)?;
        importer.variable(vm, name).store(value);
    }
    Ok(Value::NONE)
}
