//! Questions about dtypes: `result_type`, `promote_types` and `can_cast`.

use hotloop_array::{Casting, Type};

use super::{OrRaise, as_number, bind, dtype_value, function, to_casting, to_dtype, to_stored_dtype};
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("result_type", 0, Native::ANY_NUMBER, result_type),
    Native::function("promote_types", 2, 2, |vm, args| {
        let (first, second) = (to_stored_dtype(vm, args[0])?.0, to_stored_dtype(vm, args[1])?.0);
        Ok(dtype_value(vm, first.promote(second)))
    }),
    function("can_cast", can_cast),
];

fn result_type(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let type_of = |&value: &Value| match (as_number(value), value.as_ndarray()) {
        (Some(alone), _) if args.len() == 1 => alone.to_strong().or_raise(vm).map(|item| Type::Strong(item.dtype())),
        (Some(number), _) => Ok(number.type_of()),
        (_, Some(array)) => Ok(Type::Strong(array.borrow(vm).dtype())),
        _ => to_dtype(vm, value).map(Type::Strong),
    };
    match hotloop_array::result_type(args.iter().map(type_of).collect::<Outcome<Vec<_>>>()?) {
        Some(dtype) => Ok(dtype_value(vm, dtype)),
        None => throw!(vm, ValueError, "at least one array or dtype is required"),
    }
}

fn can_cast(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([from, to], [casting]) = bind(vm, "can_cast", args, ["from_", "to"], ["casting"])?;
    if as_number(from).is_some() {
        throw!(
            vm,
            TypeError,
            "can_cast() does not support Python ints, floats, and complex because the result used to depend on the value."
        );
    }
    let from = match from.as_ndarray() {
        Some(array) => (array.borrow(vm).dtype(), false),
        None => to_stored_dtype(vm, from)?,
    };
    let (to, casting) = (to_stored_dtype(vm, to)?, to_casting(vm, casting, Casting::Safe)?);
    Ok((from.0.can_cast(to.0, casting) && (casting != Casting::No || from.1 == to.1)).into())
}
