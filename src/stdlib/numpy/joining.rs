//! Joining several arrays into one.

use hotloop_array::{Array, Casting, DType, result_type};

use super::copies::beside;
use super::keywords::copy_out;
use super::{OrRaise, bind, function, optional_dtype, to_array, to_axis, to_casting, to_input, to_isize, to_out, wrap};
use crate::model::{self, Special};
use crate::runtime::{Args, Native, Outcome, Tag, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("concatenate", concatenate),
    function("stack", stack),
    function("vstack", |vm, args| stack_up_to(vm, "vstack", 2, args)),
    function("hstack", |vm, args| stack_up_to(vm, "hstack", 1, args)),
    function("append", |vm, args| {
        let ([head, tail], [axis]) = bind(vm, "append", args, ["arr", "values"], ["axis"])?;
        let (parts, axis) = ([to_array(vm, head)?, to_array(vm, tail)?], to_axis(vm, axis)?);
        join(vm, &parts, axis, [None; 3])
    }),
];

/// Converts each item of a sequence.
pub(super) fn each<T>(
    vm: &mut Vm,
    sequence: Value,
    mut convert: impl FnMut(&mut Vm, Value) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    if let Some(items) = sequence.tuple_items() {
        return items.iter().map(|&item| convert(vm, item)).collect();
    } else if sequence.tag() != Tag::List && model::find_special(vm, sequence, Special::GetItem).is_none() {
        throw!(vm, TypeError, "arrays to stack must be passed as a \"sequence\" type such as list or tuple.");
    }
    let items = vm.collect_list(sequence)?;
    vm.reserve_copies(items.len() * size_of::<T>(), 2)?;
    items.iter().map(|item| vm.check_interrupt().and_then(|()| convert(vm, item))).collect()
}

fn join(
    vm: &mut Vm,
    parts: &[Array],
    axis: Option<isize>,
    [out, dtype, casting]: [Option<Value>; 3],
) -> Outcome<Value> {
    let (casting, target) = (to_casting(vm, casting, Casting::SameKind)?, to_out(vm, out)?);
    let dtype = match (optional_dtype(vm, dtype)?, &target) {
        (Some(_), Some(_)) => {
            throw!(vm, TypeError, "concatenate() only takes `out` or `dtype` as an argument, but both were provided.")
        }
        (dtype, target) => dtype.or(target.as_ref().map(Array::dtype)),
    };
    let parts: hotloop_array::PerAxis<_> = parts.iter().collect();
    let whole = hotloop_array::concatenate(vm, &parts, axis, dtype, casting).or_raise(vm)?;
    if target.is_none() {
        return Ok(wrap(vm, whole));
    }
    copy_out(vm, whole, out, Casting::No, "Output array is the wrong shape")
}

fn concatenate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([arrays], [axis, rest @ ..]) = bind(vm, "concatenate", args, ["arrays"], ["axis", "out", "dtype", "casting"])?;
    if let Some(axis) = to_axis(vm, axis.or(Some(Value::int(0))))? {
        return each(vm, arrays, to_array).and_then(|parts| join(vm, &parts, Some(axis), rest));
    }
    // With no axis there may be Python numbers among them, which stay weak.
    let inputs = each(vm, arrays, to_input)?;
    let common = result_type(inputs.iter().map(|input| input.operand().type_of())).unwrap_or(DType::Float64);
    let parts = inputs.into_iter().map(|input| beside(vm, input, common)).collect::<Outcome<Vec<_>>>()?;
    join(vm, &parts, None, rest)
}

fn stack(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([arrays], [axis, rest @ ..]) = bind(vm, "stack", args, ["arrays"], ["axis", "out", "dtype", "casting"])?;
    let (mut parts, axis) = (each(vm, arrays, to_array)?, axis.map_or(Ok(0), |axis| to_isize(vm, axis))?);
    if parts.is_empty() {
        throw!(vm, ValueError, "need at least one array to stack");
    } else if parts.iter().any(|part| part.shape() != parts[0].shape()) {
        throw!(vm, ValueError, "all input arrays must have the same shape");
    }
    for part in &mut parts {
        *part = part.expand_dims(&[axis]).or_raise(vm)?;
    }
    join(vm, &parts, Some(axis), rest)
}

/// `hstack` and `vstack`, which first give each part leading axes until it has `rank`.
fn stack_up_to(vm: &mut Vm, name: &str, rank: usize, args: Args) -> Outcome<Value> {
    let ([arrays], [dtype, casting]) = bind(vm, name, args, ["tup"], ["dtype", "casting"])?;
    let parts = each(vm, arrays, |vm, value| match to_array(vm, value)? {
        part if part.rank() < rank => part.expand_dims(&[0, 1][..rank - part.rank()]).or_raise(vm),
        part => Ok(part),
    })?;
    let is_sideways = rank == 1 && parts.first().is_some_and(|first| first.rank() > 1);
    join(vm, &parts, Some(is_sideways.into()), [None, dtype, casting])
}
