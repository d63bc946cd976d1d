//! The built-in functions that ask about any object.

use crate::model;
use crate::runtime::access::Access;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, Vm, throw};
use crate::stdlib::sort::{SortOptions, sort_list};

pub static FUNCTIONS: &[Native] = &[
    Native::function("len", 1, 1, |vm, args| Ok(Value::int(model::len(vm, args[0])? as i64)))
        .isolated()
        .intrinsic(Intrinsic::Len),
    Native::function("isinstance", 2, 2, |vm, args| model::is_instance(vm, args[0], args[1]).map(Value::bool))
        .intrinsic(Intrinsic::IsInstance),
    Native::function("issubclass", 2, 2, |vm, args| model::is_subclass(vm, args[0], args[1]).map(Value::bool)),
    Native::function("callable", 1, 1, |vm, args| Ok(model::is_callable(vm, args[0]).into())).isolated(),
    Native::function("hash", 1, 1, |vm, args| model::hash(vm, args[0]).map(Value::int)).isolated(),
    Native::function("id", 1, 1, |vm, args| Ok(Value::int(model::address_of(vm, args[0]) as i64))).isolated(),
    Native::function("repr", 1, 1, |vm, args| model::repr(vm, args[0]).map(|text| vm.str_value(&text))).isolated(),
    Native::function("vars", 0, 1, vars),
    Native::function("dir", 0, 1, dir),
    Native::function("getattr", 2, 3, get_attr).intrinsic(Intrinsic::Attribute(Access::Get)),
    Native::function("hasattr", 2, 2, |vm, args| {
        let name = model::name_argument(vm, args[1])?;
        Ok(model::try_get_attr(vm, args[0], name)?.is_some().into())
    }),
    Native::function("setattr", 3, 3, |vm, args| {
        let name = model::name_argument(vm, args[1])?;
        model::set_attr(vm, args[0], name, args[2]).map(|()| Value::NONE)
    })
    .intrinsic(Intrinsic::Attribute(Access::Set)),
    Native::function("delattr", 2, 2, |vm, args| {
        let name = model::name_argument(vm, args[1])?;
        model::del_attr(vm, args[0], name).map(|()| Value::NONE)
    }),
];

fn dir(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(&object) = args.first() else { return Err(vm.unsupported("dir() without an argument")) };
    let names = model::call_special(vm, object, model::Special::Dir, &[])?.unwrap_or(Value::NONE);
    let names = vm.collect_list(names)?;
    sort_list(vm, names, SortOptions { key: None, reverse: false }).map(|()| names.into())
}

fn vars(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(&object) = args.first() else { return Err(vm.unsupported("vars() without an argument")) };
    let name = vm.intern("__dict__");
    match model::try_get_attr(vm, object, name)? {
        Some(attributes) => Ok(attributes),
        None => throw!(vm, TypeError, "vars() argument must have __dict__ attribute"),
    }
}

fn get_attr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = model::name_argument(vm, args[1])?;
    match args.get(2) {
        Some(&default) => Ok(model::try_get_attr(vm, args[0], name)?.unwrap_or(default)),
        None => model::get_attr(vm, args[0], name),
    }
}
