//! `class` and `import`.

use super::FROM_FRONT_END;
use crate::model;
use crate::runtime::{Args, Exc, Native, Outcome, Value, Vm, throw};
use crate::stdlib::import;
use crate::stdlib::types::attribute_dict;

pub static FUNCTIONS: &[Native] = &[
    Native::function("%prepare", 2, 3, prepare),
    Native::function("%class", 1, 1, class),
    Native::function("%field", 2, 2, |vm, args| Ok(field(vm, args)?.unwrap_or(args[0]))),
    Native::function("%delete_field", 3, 3, delete_field),
    Native::function("%attribute_dict", 1, 1, attribute_dict::of),
    Native::function("%import", 1, 1, import),
    Native::function("%import_from", 2, 2, import_from),
    Native::function("%import_all", 2, 2, import_all),
];

fn text(value: &Value) -> &str {
    value.text().expect(FROM_FRONT_END)
}

/// `%prepare(name, bases, keywords)` gives the header: the namespace, then what `%class` needs besides.
fn prepare(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (keywords, key) = (args.get(2).and_then(|keywords| keywords.as_dict()), vm.intern("metaclass"));
    let metaclass = keywords.map(|keywords| keywords.remove(vm, key.into())).transpose()?.flatten();
    let entries = || keywords.into_iter().flat_map(|keywords| keywords.iter());
    let bases = args[1].tuple_items().expect(FROM_FRONT_END).iter().copied();
    let values = vm.new_tuple(&bases.chain(entries().map(|(_, value)| value)).collect::<Vec<_>>());
    let names = vm.new_tuple(&entries().map(|(name, _)| name).collect::<Vec<_>>());
    let model::ClassHeader { metaclass, bases, namespace } =
        model::prepare_class(vm, args[0], metaclass, Args { values: values.items(), keywords: names.items() })?;
    Ok(vm.new_tuple(&[namespace, metaclass, bases.into(), args[0], values.into(), names.into()]).into())
}

/// `%class(header)`
fn class(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(&[namespace, metaclass, bases, name, values, names]) = args[0].tuple_items() else {
        unreachable!("{FROM_FRONT_END}");
    };
    let header = model::ClassHeader { metaclass, bases: bases.as_tuple().expect(FROM_FRONT_END), namespace };
    let (values, keywords) = values.tuple_items().zip(names.tuple_items()).expect(FROM_FRONT_END);
    model::finish_class(vm, name, header, Args { values, keywords })
}

/// `%field(namespace, name)` gives the namespace itself if that lacks the name.
fn field(vm: &mut Vm, args: Args) -> Outcome<Option<Value>> {
    if let Some(dict) = args[0].as_dict().filter(|dict| dict.class.get().is_none()) {
        return dict.lookup(vm, args[1]);
    }
    match model::get_index(vm, args[0], args[1]) {
        Err(raised) if model::pending_is(vm, &raised, Exc::KeyError) => {
            vm.take_pending(raised);
            Ok(None)
        }
        found => found.map(Some),
    }
}

/// `%delete_field(namespace, name, is_required)`
fn delete_field(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match field(vm, args)? {
        Some(_) => model::del_index(vm, args[0], args[1])?,
        None if args[2].is(Value::TRUE) => throw!(vm, NameError, "name '{}' is not defined", text(&args[1])),
        None => {}
    }
    Ok(Value::NONE)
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
