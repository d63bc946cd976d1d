//! Displays, f-strings, spread arguments and `del`.

use super::FROM_FRONT_END;
use crate::model;
use crate::runtime::{Args, Dict, Gc, Intrinsic, Native, Outcome, Value, Vm, throw};
use crate::stdlib::types::dict::for_each_entry;

/// Room for the copies of its arguments that a call makes on its way, and that a callee may make without checking.
const ARGUMENT_COPIES: usize = 6;

pub static FUNCTIONS: &[Native] = &[
    Native::function("%dict", 0, Native::ANY_NUMBER, dict).isolated(),
    Native::function("%merge", 2, 2, merge),
    Native::function("%extend", 2, 2, extend),
    Native::function("%concat", 0, Native::ANY_NUMBER, concat).isolated(),
    Native::function("%apply", 2, Native::ANY_NUMBER, apply).intrinsic(Intrinsic::Apply),
    Native::function("%delete_item", 2, 2, |vm, args| model::del_index(vm, args[0], args[1]).map(|()| Value::NONE)),
    Native::function("%delegate", 1, 1, |vm, args| Ok(model::delegate_to(vm, args[0]))),
    Native::function("%delegate_result", 1, 1, |_, args| Ok(model::delegate_result(args[0]))),
];

/// `%dict(key, value, key, value, ...)`
fn dict(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = vm.new_dict();
    for &[key, value] in args.as_chunks().0 {
        dict.insert(vm, key, value)?;
    }
    Ok(dict.into())
}

/// `%merge(dict, mapping)`
fn merge(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = args[0].as_dict().expect(FROM_FRONT_END);
    if !for_each_entry(vm, args[1], |vm, key, value| dict.insert(vm, key, value))? {
        throw!(vm, TypeError, "'{}' object is not a mapping", model::type_name(vm, args[1]));
    }
    Ok(Value::NONE)
}

/// `%extend(list, iterable)`
fn extend(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if !model::is_iterable(vm, args[1]) {
        throw!(vm, TypeError, "Value after * must be an iterable, not {}", model::type_name(vm, args[1]));
    }
    vm.extend_list(args[0].as_list().expect(FROM_FRONT_END), args[1])?;
    Ok(Value::NONE)
}

/// `%concat(string, string, ...)`
fn concat(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let parts = args.iter().filter_map(Value::text);
    let length = parts.clone().map(str::len).sum();
    vm.reserve_str_copies(length, 2)?;
    let mut text = String::with_capacity(length);
    text.extend(parts);
    Ok(vm.str_value(&text))
}

/// `%apply(callee, positional, mapping, mapping, ...)`
fn apply(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (callee, positional) = (args[0], args[1]);
    let named = keyword_arguments(vm, callee, &args[2..])?;
    if let (Some(tuple), None) = (positional.as_tuple(), named) {
        vm.reserve_scratch(ARGUMENT_COPIES * size_of_val(tuple.items()))?;
        return vm.call(callee, tuple.items());
    }
    let positional = match positional.as_list() {
        Some(list) => list,
        None if model::is_iterable(vm, positional) => vm.collect_list(positional)?,
        None => {
            let (callee, found) = (describe_callee(vm, callee)?, model::type_name(vm, positional));
            throw!(vm, TypeError, "{callee} argument after * must be an iterable, not {found}");
        }
    };
    vm.reserve(positional.len().saturating_mul(2 * size_of::<Value>()))?;
    vm.reserve_scratch(
        ARGUMENT_COPIES * (positional.len() + 2 * named.map_or(0, |named| named.len())) * size_of::<Value>(),
    )?;
    if named.is_none() {
        return vm.with_rooted(positional.iter(), |vm, values| vm.call(callee, values));
    }
    let entries = || named.into_iter().flat_map(|named| named.iter());
    vm.with_rooted(entries().map(|(name, _)| name), |vm, keywords| {
        let values = positional.iter().chain(entries().map(|(_, value)| value));
        vm.with_rooted(values, |vm, values| vm.call_with(callee, Args { values, keywords }))
    })
}

/// The entries of all the mappings, with their names interned; `None` if there are none.
fn keyword_arguments(vm: &mut Vm, callee: Value, mappings: &[Value]) -> Outcome<Option<Gc<Dict>>> {
    let is_name = |(key, _): (Value, Value)| key.as_str().is_some_and(|text| text.as_symbol().is_some());
    if let [only] = mappings
        && let Some(dict) = only.as_dict().filter(|dict| !dict.is_empty() && dict.iter().all(is_name))
    {
        return Ok(Some(dict));
    }
    let mut named = None;
    for &mapping in mappings {
        let is_mapping = for_each_entry(vm, mapping, |vm, key, value| {
            let Some(name) = key.unwrapped().as_str() else { throw!(vm, TypeError, "keywords must be strings") };
            let (name, named) = (vm.symbol(name), *named.get_or_insert_with(|| vm.new_dict()));
            let place = named.locate(vm, name.into())?;
            if place.value().is_some() {
                throw!(
                    vm,
                    TypeError,
                    "{} got multiple values for keyword argument '{name}'",
                    describe_callee(vm, callee)?
                );
            }
            named.store_at(vm, place, name.into(), value)
        })?;
        if !is_mapping {
            let (callee, found) = (describe_callee(vm, callee)?, model::type_name(vm, mapping));
            throw!(vm, TypeError, "{callee} argument after ** must be a mapping, not {found}");
        }
    }
    Ok(named)
}

/// As in `__main__.area()` or `print()`.
fn describe_callee(vm: &mut Vm, callee: Value) -> Outcome<String> {
    let function = callee.as_method().map_or(callee, |method| method.function);
    match (function.as_function(), function.as_native(), function.as_class()) {
        (Some(function), ..) => Ok(format!("{}.{}()", function.code.module.name, function.code.proto.qualified_name)),
        (_, Some(native), _) => Ok(format!("{}()", native.name)),
        (.., Some(class)) => Ok(format!("{}()", class.name())),
        _ => model::str(vm, callee),
    }
}
