//! `numpy.linalg`: the functions that hot loops call, and the factorisations on which `python/numpy/linalg/` builds.

use hotloop_array::linalg::{self, Vectors};
use hotloop_array::{Array, Context, Result};

use super::{OrRaise, bind, call_python, dtype_value, function, to_array, to_flag, unwrap_scalar};
use crate::runtime::{Args, Native, Outcome, Value, Vm};
use crate::stdlib::modules::LibraryModule;

pub static MODULE: LibraryModule = LibraryModule { functions: FUNCTIONS, ..LibraryModule::named("numpy.linalg") };

static FUNCTIONS: &[Native] = &[
    function("norm", norm),
    function("solve", solve),
    function("inv", |vm, args| of_one(vm, "inv", args, linalg::inv)),
    function("det", |vm, args| of_one(vm, "det", args, linalg::det)),
    function("_cholesky", |vm, args| of_one(vm, "cholesky", args, linalg::cholesky)),
    function("_slogdet", |vm, args| factorise(vm, args, |cx, a, _| linalg::slogdet(cx, a))),
    function("_eig", |vm, args| factorise(vm, args, |cx, a, wanted| linalg::eig(cx, a, wanted != Vectors::None))),
    function("_eigh", |vm, args| factorise(vm, args, |cx, a, wanted| linalg::eigh(cx, a, wanted != Vectors::None))),
    function("_qr", |vm, args| factorise(vm, args, linalg::qr)),
    function("_svd", |vm, args| factorise(vm, args, linalg::svd)),
    function("_result_dtype", result_dtype),
];

fn norm(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([x], rest) = bind(vm, "norm", args, ["x"], ["ord", "axis", "keepdims"])?;
    if rest.iter().flatten().any(|value| !value.is_none()) {
        return call_python(vm, "numpy.linalg._norms", "general_norm", args);
    }
    let x = to_array(vm, x)?;
    let length = hotloop_array::norm(vm, &x).or_raise(vm)?;
    Ok(vm.scalar_value(length))
}

fn solve(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, b], []) = bind(vm, "solve", args, ["a", "b"], [])?;
    let (a, b) = (to_array(vm, a)?, to_array(vm, b)?);
    let x = linalg::solve(vm, &a, &b).or_raise(vm)?;
    unwrap_scalar(vm, x)
}

fn of_one(
    vm: &mut Vm,
    name: &str,
    args: Args,
    kernel: fn(&mut dyn Context, &Array) -> Result<Array>,
) -> Outcome<Value> {
    let ([a], []) = bind(vm, name, args, ["a"], [])?;
    let a = to_array(vm, a)?;
    let result = kernel(vm, &a).or_raise(vm)?;
    unwrap_scalar(vm, result)
}

fn factorise<const N: usize>(
    vm: &mut Vm,
    args: Args,
    kernel: fn(&mut dyn Context, &Array, Vectors) -> Result<[Array; N]>,
) -> Outcome<Value> {
    let ([a], [vectors, full]) = bind(vm, "factorise", args, ["a"], ["vectors", "full"])?;
    let wanted = match (to_flag(vm, vectors, true)?, to_flag(vm, full, false)?) {
        (false, _) => Vectors::None,
        (true, false) => Vectors::Thin,
        (true, true) => Vectors::Full,
    };
    let (a, mut values) = (to_array(vm, a)?, [Value::NONE; N]);
    for (value, result) in values.iter_mut().zip(kernel(vm, &a, wanted).or_raise(vm)?) {
        *value = unwrap_scalar(vm, result)?;
    }
    Ok(vm.new_tuple(&values).into())
}

fn result_dtype(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, b], []) = bind(vm, "result_dtype", args, ["a", "b"], [])?;
    let (a, b) = (to_array(vm, a)?, to_array(vm, b)?);
    let dtype = linalg::result_dtype(&[&a, &b]).or_raise(vm)?;
    Ok(dtype_value(vm, dtype))
}
