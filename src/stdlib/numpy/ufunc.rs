//! The type `ufunc`, and an object for each operation of the table.

use hotloop_array::{Array, Call, Context, Operand, PerAxis, Reduction, Ufunc, Warning};

use super::keywords::{UfuncKeywords, deliver, to_array_like};
use super::{Input, OrRaise, as_number, bind, indexing, method, optional_dtype, reductions, to_array, to_input};
use super::{to_isize, to_out, unwrap_scalar, wrap};
use crate::model::{self, OBJECT};
use crate::runtime::{Args, BuiltinType, Foreign, Gc, Module, Native, Outcome, Value, Vm, throw};

pub static UFUNC: BuiltinType = BuiltinType {
    name: "numpy.ufunc",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[&[
        method("__call__", |vm, args| receiver(vm, args).and_then(|ufunc| call(vm, ufunc, args.after_first()))),
        super::lacking::GET_ATTRIBUTE,
        method("reduce", reduce),
        method("accumulate", accumulate),
        method("reduceat", reduce_at),
        method("outer", outer),
        Native::method("at", 2, 3, at),
        Native::getter("nin", |vm, args| count(vm, args, Ufunc::inputs)),
        Native::getter("nout", |vm, args| count(vm, args, Ufunc::outputs)),
        Native::getter("nargs", |vm, args| count(vm, args, |ufunc| ufunc.inputs() + ufunc.outputs())),
        Native::getter("identity", identity),
        Native::getter("signature", |_, _| Ok(Value::NONE)),
        Native::getter("__name__", name),
        Native::getter("__qualname__", name),
        Native::method("__copy__", 0, 0, |_, args| Ok(args[0])),
        Native::method("__deepcopy__", 1, 1, |_, args| Ok(args[0])),
        Native::method("__repr__", 0, 0, |vm, args| {
            receiver(vm, args).map(|ufunc| vm.str_value(&format!("<ufunc '{}'>", ufunc.name())))
        }),
    ]],
};

struct UfuncObject(Ufunc);

impl Foreign for UfuncObject {
    fn builtin_type(&self) -> &'static BuiltinType {
        &UFUNC
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(call(vm, self.0, args))
    }

    fn ufunc(&self) -> Option<Ufunc> {
        Some(self.0)
    }
}

pub(super) fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    for &ufunc in Ufunc::ALL {
        let object = vm.new_object(UfuncObject(ufunc));
        module.define(vm, ufunc.name(), object);
        for (alias, _) in Ufunc::ALIASES.iter().filter(|alias| alias.1 == ufunc) {
            module.define(vm, alias, object);
        }
    }
    Ok(())
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Ufunc> {
    let found = args[0].downcast::<UfuncObject>().map(|object| object.0);
    found.ok_or_else(|| model::wrong_receiver(vm, UFUNC.name, args[0]))
}

fn count(vm: &mut Vm, args: Args, measure: fn(Ufunc) -> usize) -> Outcome<Value> {
    Ok(Value::int(measure(receiver(vm, args)?) as i64))
}

fn name(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args).map(|ufunc| vm.str_value(ufunc.name()))
}

fn identity(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ufunc = receiver(vm, args)?;
    Ok(match ufunc.reduction() {
        Reduction::Identity(value) if ufunc.is_logical() => Value::bool(value != 0.0),
        Reduction::Identity(value) if value.is_finite() => Value::int(value as i64),
        Reduction::Identity(value) => Value::float(value),
        Reduction::InOrder | Reduction::AnyOrder => Value::NONE,
    })
}

/// A number of Python's or of NumPy's.
#[inline]
pub(super) fn as_single(value: Value) -> Option<Operand<'static>> {
    as_number(value).map(Operand::Number).or_else(|| value.as_scalar().map(Operand::Scalar))
}

#[inline]
fn call(vm: &mut Vm, ufunc: Ufunc, args: Args) -> Outcome<Value> {
    let count = ufunc.inputs();
    if args.values.len() != count || !args.keywords.is_empty() || ufunc.outputs() != 1 {
        return call_fully(vm, ufunc, args, false);
    }
    if let (Some(first), Some(last)) = (as_single(args[0]), as_single(args[count - 1])) {
        let results = ufunc.call_scalars(vm, &[first, last][..count]).or_raise(vm)?;
        return Ok(vm.scalar_value(results[0]));
    }
    let first = to_input(vm, args[0])?;
    let result = match args.get(1) {
        Some(&second) => to_input(vm, second).map(|second| ufunc.apply(vm, &[first.operand(), second.operand()]))?,
        None => ufunc.apply(vm, &[first.operand()]),
    };
    result.or_raise(vm).and_then(|result| unwrap_scalar(vm, result))
}

/// The arrays for the outputs, which follow the inputs or come by keyword.
fn outs_of(vm: &mut Vm, ufunc: Ufunc, following: &[Value], keyword: Option<Value>) -> Outcome<[Option<Value>; 2]> {
    let Some(out) = keyword else { return Ok([0, 1].map(|index| following.get(index).copied())) };
    match out.tuple_items() {
        _ if !following.is_empty() => {
            throw!(vm, TypeError, "cannot specify 'out' as both a positional and keyword argument")
        }
        Some(outs) if outs.len() == ufunc.outputs() => Ok([0, 1].map(|index| outs.get(index).copied())),
        Some(_) => throw!(vm, ValueError, "The 'out' tuple must have exactly one entry per ufunc output"),
        None if ufunc.outputs() > 1 && out.as_ndarray().is_some() => {
            throw!(vm, TypeError, "'out' must be a tuple of arrays")
        }
        None => Ok([Some(out), None]),
    }
}

fn call_fully(vm: &mut Vm, ufunc: Ufunc, args: Args, is_outer: bool) -> Outcome<Value> {
    let (name, least, most) = (ufunc.name(), ufunc.inputs(), ufunc.inputs() + ufunc.outputs());
    if !(least..=most).contains(&args.len()) {
        let given = format!("{} {}", args.len(), if args.len() == 1 { "was" } else { "were" });
        throw!(vm, TypeError, "{name}() takes from {least} to {most} positional arguments but {given} given");
    }
    let [a, b, c, d, e, f] = UfuncKeywords::NAMES;
    let named = Args { values: &args.values[args.len()..], keywords: args.keywords };
    let ([], [out, rest @ ..]) = bind(vm, name, named, [], ["out", a, b, c, d, e, f])?;
    let outs = outs_of(vm, ufunc, &args[least..], out)?;
    let keywords = UfuncKeywords::parse(vm, name, outs, rest)?;
    let call: Call = keywords.call();
    if call.mask.is_some() && outs[0].is_none() {
        let message = "'where' used without 'out', expect unitialized memory in output. If this is intentional, use \
                       out=None.";
        vm.warn(Warning::User, message).or_raise(vm)?;
    }
    let results = if is_outer {
        let (a, b) = (to_array(vm, args[0])?, to_array(vm, args[1])?);
        ufunc.outer(vm, &a, &b, &call)
    } else {
        let (first, second) = (to_input(vm, args[0])?, (least > 1).then(|| to_input(vm, args[1])).transpose()?);
        ufunc.call(vm, &[first.operand(), second.as_ref().unwrap_or(&first).operand()][..least], &call)
    };
    let mut values = [Value::NONE; 2];
    for (index, result) in results.or_raise(vm)?.into_iter().enumerate() {
        values[index] = if keywords.keeps_arrays { wrap(vm, result) } else { deliver(vm, result, outs[index])? };
    }
    Ok(if ufunc.outputs() == 1 { values[0] } else { vm.new_tuple(&values).into() })
}

fn outer(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ufunc = receiver(vm, args)?;
    if ufunc.inputs() != 2 {
        throw!(vm, ValueError, "outer product only supported for binary functions");
    } else if args.len() != 3 {
        throw!(vm, TypeError, "exactly two arguments expected");
    }
    call_fully(vm, ufunc, args.after_first(), true)
}

/// The receiver of a method that combines items two at a time.
fn combiner(vm: &mut Vm, args: Args, method: &str) -> Outcome<Ufunc> {
    match receiver(vm, args)? {
        ufunc if ufunc.inputs() != 2 => throw!(vm, ValueError, "{method} only supported for binary functions"),
        ufunc if ufunc.outputs() != 1 => {
            throw!(vm, ValueError, "{method} only supported for functions returning a single value")
        }
        ufunc => Ok(ufunc),
    }
}

fn reduce(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (ufunc, optional) = (combiner(vm, args, "reduce")?, ["axis", "dtype", "out", "keepdims", "initial", "where"]);
    let ([array], mut keywords) = bind(vm, "reduce", args.after_first(), ["array"], optional)?;
    keywords[0].get_or_insert(Value::int(0));
    reductions::reduce(vm, ufunc, array, keywords)
}

fn single_axis(vm: &mut Vm, method: &str, array: &Array, axis: Option<Value>) -> Outcome<isize> {
    let Some(axis) = axis else { return Ok(0) };
    match axis.tuple_items() {
        Some(&[only]) => to_isize(vm, only),
        None if axis.is_none() && array.rank() <= 1 => Ok(0),
        None if !axis.is_none() => to_isize(vm, axis),
        _ => throw!(vm, ValueError, "{method} does not allow multiple axes"),
    }
}

fn accumulate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (ufunc, args) = (combiner(vm, args, "accumulate")?, args.after_first());
    let ([array], [axis, dtype, out]) = bind(vm, "accumulate", args, ["array"], ["axis", "dtype", "out"])?;
    let (array, dtype, target) = (to_array(vm, array)?, optional_dtype(vm, dtype)?, to_out(vm, out)?);
    let axis = single_axis(vm, "accumulate", &array, axis)?;
    let result = ufunc.accumulate(vm, &array, axis, dtype, target.as_ref()).or_raise(vm)?;
    deliver(vm, result, out)
}

fn reduce_at(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (ufunc, args) = (combiner(vm, args, "reduceat")?, args.after_first());
    let ([array, starts], [axis, dtype, out]) =
        bind(vm, "reduceat", args, ["array", "indices"], ["axis", "dtype", "out"])?;
    let (array, dtype, target) = (to_array(vm, array)?, optional_dtype(vm, dtype)?, to_out(vm, out)?);
    let starts = to_array_like(vm, starts, hotloop_array::DType::Int64)?;
    let axis = single_axis(vm, "reduceat", &array, axis)?;
    let result = ufunc.reduce_at(vm, &array, &starts, axis, dtype, target.as_ref()).or_raise(vm)?;
    deliver(vm, result, out)
}

fn at(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ufunc = receiver(vm, args)?;
    let Some(array) = args[1].as_ndarray().map(|array| array.array()) else {
        throw!(vm, TypeError, "first operand must be array")
    };
    let parts = indexing::parts_of(vm, args[2])?;
    let other = args.get(3).map(|&other| to_input(vm, other)).transpose()?;
    let index: PerAxis<_> = parts.iter().map(indexing::Part::index).collect();
    ufunc.at(vm, &array, &index, other.as_ref().map(Input::operand)).or_raise(vm).map(|()| Value::NONE)
}
