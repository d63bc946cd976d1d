//! The kinds of argument that NumPy's functions share.

use hotloop_array::{Array, Casting, Order, PerAxis};

use super::OrRaise;
use crate::model::{self, type_name};
use crate::runtime::{Args, Native, NativeFn, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::import::library_member;

/// A function that checks its own arguments, with [`bind`].
pub const fn function(name: &'static str, call: NativeFn) -> Native {
    Native::function(name, 0, Native::ANY_NUMBER, call).with_keywords()
}

pub const fn method(name: &'static str, call: NativeFn) -> Native {
    Native::method(name, 0, Native::ANY_NUMBER, call).with_keywords()
}

/// Functions as the methods of their first argument.
pub const fn as_methods<const N: usize>(mut functions: [Native; N]) -> [Native; N] {
    let mut index = 0;
    while index < N {
        functions[index] = method(functions[index].name, functions[index].call);
        index += 1;
    }
    functions
}

/// The required arguments and then the optional ones, each given by position or by keyword.
#[inline]
pub fn bind<const R: usize, const O: usize>(
    vm: &mut Vm,
    function: &str,
    args: Args,
    required: [&str; R],
    optional: [&str; O],
) -> Outcome<([Value; R], [Option<Value>; O])> {
    let mut first: [_; R] = std::array::from_fn(|index| args.get(index).copied());
    let mut rest = std::array::from_fn(|index| args.get(R + index).copied());
    if !args.keywords.is_empty() || !(R..=R + O).contains(&args.len()) {
        complete(vm, function, args, [(&required, &mut first), (&optional, &mut rest)])?;
    }
    Ok((first.map(|value| value.unwrap_or(Value::NONE)), rest))
}

fn complete(vm: &mut Vm, function: &str, args: Args, mut groups: [(&[&str], &mut [Option<Value>]); 2]) -> Outcome<()> {
    let (least, most, count) = (groups[0].0.len(), groups[0].0.len() + groups[1].0.len(), args.len());
    if count > most {
        let range = if least < most { format!("from {least} to {most}") } else { most.to_string() };
        throw!(vm, TypeError, "{function}() takes {range} positional arguments but {count} were given");
    }
    for (name, value) in args.named() {
        let mut places = groups.iter_mut().flat_map(|(names, places)| names.iter().zip(places.iter_mut()));
        match places.find(|(own, _)| **own == name) {
            Some((_, Some(_))) => throw!(vm, TypeError, "{function}() got multiple values for argument '{name}'"),
            Some((_, place)) => *place = Some(value),
            None => throw!(vm, TypeError, "{function}() got an unexpected keyword argument '{name}'"),
        }
    }
    match groups[0].1.iter().position(Option::is_none) {
        Some(index) => {
            throw!(vm, TypeError, "{function}() missing required argument '{}' (pos {index})", groups[0].0[index])
        }
        None => Ok(()),
    }
}

/// An argument, unless it is absent or `None`.
#[inline]
pub fn given(value: Option<Value>) -> Option<Value> {
    value.filter(|value| !value.is_none())
}

/// Stops the script if it has used a keyword that we lack.
#[inline]
pub fn refuse(vm: &mut Vm, function: &str, keyword: &str, value: Option<Value>) -> Outcome<()> {
    given(value).map_or(Ok(()), |_| Err(vm.unsupported(format!("{function}({keyword}=...)"))))
}

#[inline]
pub fn to_flag(vm: &mut Vm, value: Option<Value>, default: bool) -> Outcome<bool> {
    value.map_or(Ok(default), |value| model::truth(vm, value))
}

#[inline]
pub fn to_isize(vm: &mut Vm, value: Value) -> Outcome<isize> {
    model::as_index(vm, value).map(|int| int as isize)
}

/// An integer, or a sequence of them.
pub fn to_ints(vm: &mut Vm, value: Value) -> Outcome<PerAxis<isize>> {
    fn one(vm: &mut Vm, value: Value) -> Outcome<isize> {
        if value.tag() == Tag::Bool {
            throw!(vm, TypeError, "an integer is required");
        }
        match model::as_integer(vm, value)?.as_int() {
            Some(int) => Ok(int as isize),
            None => throw!(vm, ValueError, "Maximum allowed dimension exceeded"),
        }
    }
    if let Some(items) = value.tuple_items() {
        return items.iter().map(|&item| one(vm, item)).collect();
    }
    let is_sequence = match value.as_ndarray() {
        Some(array) => array.first_len().is_some(),
        None => matches!(value.tag(), Tag::List | Tag::Range | Tag::Array),
    };
    if is_sequence {
        return vm.collect_list(value)?.iter().map(|item| one(vm, item)).collect();
    }
    if value.tag() == Tag::Bool || value.tag() != Tag::Int && model::try_integer(vm, value)?.is_none() {
        throw!(vm, TypeError, "expected a sequence of integers or a single integer, got '{}'", model::repr(vm, value)?);
    }
    Ok(PerAxis::from_elem(one(vm, value)?, 1))
}

pub fn to_shape(vm: &mut Vm, value: Value) -> Outcome<PerAxis<usize>> {
    if value.is_none() {
        throw!(vm, TypeError, "Use () not None as shape arguments");
    }
    match to_ints(vm, value)?.iter().map(|&len| usize::try_from(len).ok()).collect() {
        Some(shape) => Ok(shape),
        None => throw!(vm, ValueError, "negative dimensions are not allowed"),
    }
}

pub fn to_axis(vm: &mut Vm, value: Option<Value>) -> Outcome<Option<isize>> {
    if value.is_some_and(|value| value.tag() == Tag::Bool) {
        throw!(vm, TypeError, "an integer is required for the axis");
    }
    given(value).map(|value| to_isize(vm, value)).transpose()
}

pub fn to_axes(vm: &mut Vm, value: Option<Value>) -> Outcome<Option<PerAxis<isize>>> {
    match given(value) {
        Some(axes) if matches!(axes.tag(), Tag::Tuple | Tag::List | Tag::Range) => to_ints(vm, axes).map(Some),
        Some(axes) if axes.as_ndarray().is_some() => to_ints(vm, axes).map(Some),
        axis => Ok(to_axis(vm, axis)?.map(|axis| PerAxis::from_elem(axis, 1))),
    }
}

pub fn to_order(vm: &mut Vm, value: Option<Value>, default: Order) -> Outcome<Order> {
    let Some(value) = given(value) else { return Ok(default) };
    Ok(match value.text() {
        Some("C" | "c") => Order::C,
        Some("F" | "f") => Order::F,
        Some("A" | "a") => Order::A,
        Some("K" | "k") => Order::K,
        Some(other) => throw!(vm, ValueError, "order must be one of 'C', 'F', 'A', or 'K' (got '{other}')"),
        None => throw!(vm, TypeError, "order must be str, not {}", type_name(vm, value)),
    })
}

pub fn to_casting(vm: &mut Vm, value: Option<Value>, default: Casting) -> Outcome<Casting> {
    let Some(value) = value else { return Ok(default) };
    match value.text() {
        Some("same_value") => Err(vm.unsupported("casting='same_value'")),
        Some(name) => Casting::from_name(name).or_raise(vm),
        None => throw!(vm, TypeError, "casting must be str, not {}", type_name(vm, value)),
    }
}

pub fn to_out(vm: &mut Vm, value: Option<Value>) -> Outcome<Option<Array>> {
    let alone = value.map(|value| if let Some(&[only]) = value.tuple_items() { only } else { value });
    match given(alone).map(Value::as_ndarray) {
        Some(None) => throw!(vm, TypeError, "return arrays must be of ArrayType"),
        out => Ok(out.flatten().map(|out| out.array())),
    }
}

/// Passes the arguments on to a function of the library's Python.
pub fn call_python(vm: &mut Vm, module: &str, name: &str, args: Args) -> Outcome<Value> {
    let function = library_member(vm, module, name)?;
    vm.call_with(function, args)
}
