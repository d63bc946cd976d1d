//! Matching arguments to parameters, for script functions and for natives.

use super::{suggest, type_name};
use crate::bytecode::Proto;
use crate::runtime::{Args, Exc, Function, Gc, Native, Outcome, Raised, Role, Tag, Value, Vm, throw};

/// Fills every one of `params`, which start unset. It reaches no safepoint.
pub fn bind_arguments(vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
    let proto = &*function.code.proto;
    let signature = proto.signature;
    let (positional, named) = (signature.positional as usize, (signature.positional + signature.keyword_only) as usize);
    let (taken, extra) = args.split_at(args.len().min(positional));
    params[..taken.len()].copy_from_slice(taken);
    if signature.has_varargs {
        params[named] = vm.new_tuple(extra).into();
    }
    let rest = signature.has_kwargs.then(|| vm.new_dict());
    if let Some(rest) = rest {
        params[named + usize::from(signature.has_varargs)] = rest.into();
    }
    for (&keyword, (name, value)) in args.keywords.iter().zip(args.named()) {
        let param = (signature.positional_only as usize..named).find(|&param| &*proto.param_names[param] == name);
        match (param, rest) {
            (Some(param), _) if params[param].is_unset() => params[param] = value,
            (Some(_), _) => {
                throw!(vm, TypeError, "{}() got multiple values for argument '{name}'", proto.qualified_name)
            }
            (None, Some(rest)) => rest.insert(vm, keyword, value)?,
            (None, None) => return Err(unexpected_keyword(vm, proto, args, name)),
        }
    }
    if !extra.is_empty() && !signature.has_varargs {
        return Err(too_many(vm, proto, args.len(), &params[positional..named]));
    }
    for (&param, &default) in proto.defaulted_params.iter().zip(function.defaults()) {
        if params[param as usize].is_unset() {
            params[param as usize] = default;
        }
    }
    if params[taken.len()..named].iter().any(|param| param.is_unset()) {
        Err(missing(vm, proto, params))
    } else {
        Ok(())
    }
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

#[cold]
fn unexpected_keyword(vm: &mut Vm, proto: &Proto, args: Args, name: &str) -> Raised {
    let function = &proto.qualified_name;
    let names = || proto.param_names.iter().map(|name| &**name);
    let misused: Vec<_> =
        names().take(proto.signature.positional_only as usize).filter(|name| args.keyword(name).is_some()).collect();
    if !misused.is_empty() {
        let misused = misused.join(", ");
        let message =
            format!("{function}() got some positional-only arguments passed as keyword arguments: '{misused}'");
        return vm.throw(Exc::TypeError, message);
    }
    let raised = vm.throw(Exc::TypeError, format!("{function}() got an unexpected keyword argument '{name}'"));
    suggest(vm, raised, name, names())
}

#[cold]
fn too_many(vm: &mut Vm, proto: &Proto, given: usize, keyword_only: &[Value]) -> Raised {
    let most = proto.signature.positional as usize;
    let takes = match proto.defaulted_params.iter().filter(|&&param| (param as usize) < most).count() {
        0 => format!("{most} positional argument{}", plural(most)),
        optional => format!("from {} to {most} positional arguments", most - optional),
    };
    let got = match keyword_only.iter().filter(|param| !param.is_unset()).count() {
        0 => format!("{given} {}", if given == 1 { "was" } else { "were" }),
        named => format!(
            "{given} positional argument{} (and {named} keyword-only argument{}) were",
            plural(given),
            plural(named)
        ),
    };
    vm.throw(Exc::TypeError, format!("{}() takes {takes} but {got} given", proto.qualified_name))
}

#[cold]
fn missing(vm: &mut Vm, proto: &Proto, params: &[Value]) -> Raised {
    let positional = proto.signature.positional as usize;
    let lacks_positional = params[..positional].iter().any(|param| param.is_unset());
    let (kind, end) = if lacks_positional { ("positional", positional) } else { ("keyword-only", params.len()) };
    let unset = (0..end).filter(|&param| params[param].is_unset());
    let names: Vec<_> = unset.map(|param| &*proto.param_names[param]).collect();
    vm.throw(Exc::TypeError, format!("{}() {}", proto.qualified_name, describe_missing(kind, &names)))
}

/// `kind` is "positional" or "keyword-only".
pub fn describe_missing(kind: &str, names: &[&str]) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("'{name}'")).collect();
    let list = match &names[..] {
        [first @ .., last] if first.len() > 1 => format!("{}, and {last}", first.join(", ")),
        _ => names.join(" and "),
    };
    format!("missing {} required {kind} argument{}: {list}", names.len(), plural(names.len()))
}

#[cold]
pub fn wrong_native_arguments(vm: &mut Vm, native: &'static Native, args: Args) -> Raised {
    let name = native.name;
    // Text and bytes share their methods, so only the receiver tells whose this is.
    let is_text = |value: &&Value| native.role == Role::Method && matches!(value.tag(), Tag::Str | Tag::Array);
    let owner = match args.first().filter(is_text) {
        Some(&receiver) => Some(type_name(vm, receiver)),
        None => vm.owner_of(native).map(|owner| owner.name.into()),
    };
    let owner = owner.as_ref().map(|owner| owner.rsplit('.').next().unwrap_or_default());
    let qualified = owner.map_or(name.into(), |owner| format!("{owner}.{name}"));
    let receivers = usize::from(native.role != Role::Function);
    let (least, most) = (native.min_args - receivers, native.max_args - receivers);
    let is_slot = name.starts_with("__");
    let message = match args.len().checked_sub(receivers) {
        None => format!("unbound method {qualified}() needs an argument"),
        Some(_) if !native.takes_keywords && !args.keywords.is_empty() => {
            format!("{qualified}() takes no keyword arguments")
        }
        Some(_) if most == 0 && native.takes_keywords => format!("{name}() takes no positional arguments"),
        Some(given) if most == 0 && !is_slot => format!("{qualified}() takes no arguments ({given} given)"),
        Some(given) if (least, most) == (1, 1) && !is_slot => {
            format!("{qualified}() takes exactly one argument ({given} given)")
        }
        Some(given) if given > most && native.takes_keywords && least < most => {
            format!("{name}() takes at most {most} argument{} ({given} given)", plural(most))
        }
        Some(given) => {
            let (bound, count) = match (least == most, given < least) {
                (true, _) => ("", least),
                (false, true) => ("at least ", least),
                (false, false) => ("at most ", most),
            };
            let caller = if is_slot { String::new() } else { format!("{name} ") };
            format!("{caller}expected {bound}{count} argument{}, got {given}", plural(count))
        }
    };
    vm.throw(Exc::TypeError, message)
}

/// The arguments of a native, given by position or by keyword. An empty name makes a parameter positional-only, and a
/// method lists one for its receiver. The first `required` must be present.
#[inline]
pub fn parse_args<const N: usize>(
    vm: &mut Vm,
    function: &str,
    args: Args,
    names: [&str; N],
    required: usize,
) -> Outcome<[Option<Value>; N]> {
    let mut found = std::array::from_fn(|index| args.get(index).copied());
    if !args.keywords.is_empty() || !(required..=N).contains(&args.len()) {
        complete(vm, function, args, &names, required, &mut found)?;
    }
    Ok(found)
}

/// The keyword arguments of a native, whatever its positional ones are.
#[inline]
pub fn parse_keywords<const N: usize>(
    vm: &mut Vm,
    function: &str,
    args: Args,
    names: [&str; N],
) -> Outcome<[Option<Value>; N]> {
    parse_args(vm, function, Args { values: &args.values[args.len()..], keywords: args.keywords }, names, 0)
}

fn complete(
    vm: &mut Vm,
    function: &str,
    args: Args,
    names: &[&str],
    required: usize,
    found: &mut [Option<Value>],
) -> Outcome<()> {
    if args.len() > names.len() {
        let most = names.len();
        throw!(vm, TypeError, "{function}() takes at most {most} argument{} ({} given)", plural(most), args.len());
    }
    for (name, value) in args.named() {
        let Some(index) = names.iter().position(|&other| other == name && !name.is_empty()) else {
            throw!(vm, TypeError, "'{name}' is an invalid keyword argument for {function}()");
        };
        if found[index].replace(value).is_some() {
            throw!(vm, TypeError, "argument for {function}() given by name ('{name}') and position ({})", index + 1);
        }
    }
    match found[..required].iter().position(Option::is_none) {
        Some(index) if names[index].is_empty() => {
            let (least, given) = (index + 1, args.len());
            throw!(
                vm,
                TypeError,
                "{function}() takes at least {least} positional argument{} ({given} given)",
                plural(least)
            )
        }
        Some(index) => {
            throw!(vm, TypeError, "{function}() missing required argument '{}' (pos {})", names[index], index + 1)
        }
        None => Ok(()),
    }
}

/// The error for a method of the type `wanted` that was given a receiver of another.
#[cold]
pub fn wrong_receiver(vm: &mut Vm, wanted: &str, receiver: Value) -> Raised {
    let message = format!("descriptor for '{wanted}' objects doesn't apply to a '{}' object", type_name(vm, receiver));
    vm.throw(Exc::TypeError, message)
}
