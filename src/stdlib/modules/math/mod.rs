//! The `math` module.

mod gamma;
mod integers;
mod sums;

use std::f64::consts::{E, PI, TAU};

use crate::model::number::{self, big, float, libm, real};
use crate::model::{self, Special, call_special, parse_args, type_name};
use crate::runtime::{
    Args, Exc, FloatFunction, Gc, Intrinsic, Module, Native, Outcome, Raised, Value, View, Vm, numeric, throw,
};
use crate::stdlib::modules::LibraryModule;

pub static MODULE: LibraryModule =
    LibraryModule { functions: FUNCTIONS, setup: Some(define_constants), ..LibraryModule::named("math") };

type Unary = extern "C" fn(f64) -> f64;
type Binary = extern "C" fn(f64, f64) -> f64;

/// What it means when a function of finite arguments gives an infinity.
#[derive(Clone, Copy)]
enum Infinity {
    Pole,
    Overflow,
}

macro_rules! unary {
    ($name:literal, $function:expr, $infinity:ident) => {
        Native::function($name, 1, 1, |vm, args| {
            let x = real(vm, args[0])?;
            checked(vm, $function(x), [x], Infinity::$infinity)
        })
        .isolated()
        .intrinsic(Intrinsic::Math(FloatFunction::Unary($function)))
    };
}

macro_rules! logarithm {
    ($name:literal, $function:expr) => {
        math(
            Native::function($name, 1, 1, |vm, args| logarithm(vm, args[0], $function).map(Value::float)),
            FloatFunction::Unary($function),
        )
    };
}

macro_rules! binary {
    ($name:literal, $function:expr) => {
        math(Native::function($name, 2, 2, |vm, args| binary(vm, args, $function)), FloatFunction::Binary($function))
    };
}

/// A function of floats that never fails.
macro_rules! total {
    ($name:literal, |$($x:ident),*| $result:expr) => {{
        const ARITY: usize = [$(stringify!($x)),*].len();
        Native::function($name, ARITY, ARITY, |vm, args| {
            let [$($x),*] = reals(vm, args)?;
            Ok(Value::from($result)) }) .isolated().intrinsic(Intrinsic::OfFloats)
    }};
}

const fn math(native: Native, function: FloatFunction) -> Native {
    native.isolated().intrinsic(Intrinsic::Math(function))
}

const fn ieee(native: Native, function: FloatFunction) -> Native {
    native.intrinsic(Intrinsic::IeeeMath(function))
}

static FUNCTIONS: &[Native] = &[
    math(unary!("sqrt", sqrt, Pole), FloatFunction::Sqrt),
    unary!("cbrt", libm::cbrt, Overflow),
    unary!("exp", libm::exp, Overflow),
    unary!("exp2", libm::exp2, Overflow),
    unary!("expm1", libm::expm1, Overflow),
    unary!("log1p", libm::log1p, Pole),
    unary!("sin", libm::sin, Pole),
    unary!("cos", libm::cos, Pole),
    unary!("tan", libm::tan, Pole),
    unary!("asin", libm::asin, Pole),
    unary!("acos", libm::acos, Pole),
    unary!("atan", libm::atan, Pole),
    unary!("sinh", libm::sinh, Overflow),
    unary!("cosh", libm::cosh, Overflow),
    unary!("tanh", libm::tanh, Pole),
    unary!("asinh", libm::asinh, Pole),
    unary!("acosh", libm::acosh, Pole),
    unary!("atanh", libm::atanh, Pole),
    unary!("erf", libm::erf, Pole),
    unary!("erfc", libm::erfc, Pole),
    unary!("gamma", gamma::gamma, Overflow),
    unary!("lgamma", gamma::log_gamma, Overflow),
    math(Native::function("log", 0, Native::ANY_NUMBER, log), FloatFunction::Unary(libm::log)),
    logarithm!("log2", libm::log2),
    logarithm!("log10", libm::log10),
    binary!("pow", numeric::float_pow),
    binary!("fmod", numeric::float_trunc_mod),
    binary!("remainder", libm::remainder),
    math(Native::function("hypot", 0, Native::ANY_NUMBER, sums::hypot), FloatFunction::Binary(sums::plane_norm)),
    ieee(total!("fabs", |x| x.abs()), FloatFunction::Abs),
    ieee(total!("degrees", |x| degrees(x)), FloatFunction::Unary(degrees)),
    ieee(total!("radians", |x| radians(x)), FloatFunction::Unary(radians)),
    ieee(total!("atan2", |y, x| libm::atan2(y, x)), FloatFunction::Binary(libm::atan2)),
    ieee(total!("copysign", |x, sign| copysign(x, sign)), FloatFunction::Binary(copysign)),
    total!("nextafter", |from, toward| libm::nextafter(from, toward)),
    total!("ulp", |x| ulp(x.abs())),
    total!("isnan", |x| x.is_nan()).intrinsic(Intrinsic::IsNan),
    total!("isinf", |x| x.is_infinite()).intrinsic(Intrinsic::IsInfinite),
    total!("isfinite", |x| x.is_finite()).intrinsic(Intrinsic::IsFinite),
    Native::function("isclose", 0, 2, is_close).with_keywords().isolated().intrinsic(Intrinsic::OfFloats),
    Native::function("floor", 1, 1, |vm, args| to_whole(vm, args[0], Special::Floor, f64::floor))
        .isolated()
        .intrinsic(Intrinsic::Floor),
    Native::function("ceil", 1, 1, |vm, args| to_whole(vm, args[0], Special::Ceil, f64::ceil))
        .isolated()
        .intrinsic(Intrinsic::Ceil),
    Native::function("trunc", 1, 1, trunc).isolated().intrinsic(Intrinsic::Int { parses: false }),
    Native::function("frexp", 1, 1, frexp).isolated().intrinsic(Intrinsic::OfFloats),
    Native::function("ldexp", 2, 2, ldexp).isolated(),
    Native::function("modf", 1, 1, modf).isolated().intrinsic(Intrinsic::OfFloats),
    Native::function("fsum", 1, 1, sums::fsum),
    Native::function("prod", 1, 1, sums::prod).with_keywords(),
    Native::function("dist", 2, 2, sums::dist),
    Native::function("isqrt", 1, 1, integers::isqrt).isolated().intrinsic(Intrinsic::Isqrt),
    Native::function("gcd", 0, Native::ANY_NUMBER, integers::gcd).isolated().intrinsic(Intrinsic::Gcd),
    Native::function("lcm", 0, Native::ANY_NUMBER, integers::lcm).isolated().intrinsic(Intrinsic::OfIntegers),
    Native::function("factorial", 1, 1, integers::factorial).isolated().intrinsic(Intrinsic::OfIntegers),
    Native::function("perm", 1, 2, integers::perm).isolated().intrinsic(Intrinsic::OfIntegers),
    Native::function("comb", 2, 2, integers::comb).isolated().intrinsic(Intrinsic::OfIntegers),
];

pub(super) fn define_constants(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    for (name, constant) in [("pi", PI), ("e", E), ("tau", TAU), ("inf", f64::INFINITY), ("nan", f64::NAN)] {
        module.define(vm, name, constant.into());
    }
    Ok(())
}

pub(super) fn domain_error(vm: &mut Vm) -> Raised {
    vm.throw(Exc::ValueError, "math domain error")
}

pub(super) fn range_error(vm: &mut Vm) -> Raised {
    vm.throw(Exc::OverflowError, "math range error")
}

#[inline]
pub(super) fn reals<const N: usize>(vm: &mut Vm, args: Args) -> Outcome<[f64; N]> {
    let mut floats = [0.0; N];
    for (float, &arg) in floats.iter_mut().zip(args.iter()) {
        *float = real(vm, arg)?;
    }
    Ok(floats)
}

/// A NaN or an infinity may come out of a function only if one went in.
#[inline]
fn checked<const N: usize>(vm: &mut Vm, result: f64, inputs: [f64; N], infinity: Infinity) -> Outcome<Value> {
    if result.is_nan() && !inputs.into_iter().any(f64::is_nan) {
        Err(domain_error(vm))
    } else if result.is_infinite() && inputs.into_iter().all(f64::is_finite) {
        Err(match infinity {
            Infinity::Pole => domain_error(vm),
            Infinity::Overflow => range_error(vm),
        })
    } else {
        Ok(result.into())
    }
}

extern "C" fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

extern "C" fn degrees(x: f64) -> f64 {
    x * (180.0 / PI)
}

extern "C" fn radians(x: f64) -> f64 {
    x * (PI / 180.0)
}

extern "C" fn copysign(x: f64, sign: f64) -> f64 {
    x.copysign(sign)
}

fn ulp(magnitude: f64) -> f64 {
    match magnitude {
        f64::INFINITY => magnitude,
        f64::MAX => magnitude - magnitude.next_down(),
        _ => magnitude.next_up() - magnitude,
    }
}

/// It also takes integers that are too large for a float.
fn logarithm(vm: &mut Vm, value: Value, function: Unary) -> Outcome<f64> {
    let value = value.unwrapped();
    let x = match value.view() {
        View::BigInt(int) => float::scaled(&int.0, 0),
        _ => real(vm, value)?,
    };
    match value.as_big_int() {
        _ if x <= 0.0 => Err(domain_error(vm)),
        Some(int) if x.is_infinite() => {
            let bits = big::bit_length(&int.0) as i64;
            let (fraction, carry) = float::frexp(float::scaled(&int.0, -bits));
            Ok(function(fraction) + function(2.0) * (bits + i64::from(carry)) as f64)
        }
        _ => Ok(function(x)),
    }
}

fn log(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match *args {
        [x] => logarithm(vm, x, libm::log).map(Value::float),
        [x, base] => match (logarithm(vm, x, libm::log)?, logarithm(vm, base, libm::log)?) {
            (_, 0.0) => throw!(vm, ZeroDivisionError, "float division by zero"),
            (of_x, of_base) => Ok((of_x / of_base).into()),
        },
        _ => throw!(vm, TypeError, "math.log requires 1 to 2 arguments"),
    }
}

/// Only a negative power of zero is a pole.
fn binary(vm: &mut Vm, args: Args, function: Binary) -> Outcome<Value> {
    let [x, y] = reals(vm, args)?;
    checked(vm, function(x, y), [x, y], if x == 0.0 { Infinity::Pole } else { Infinity::Overflow })
}

fn to_whole(vm: &mut Vm, value: Value, method: Special, rounding: fn(f64) -> f64) -> Outcome<Value> {
    if number::is_int(value) {
        return Ok(number::int::without_bool(value));
    }
    if value.as_float().is_none()
        && let Some(result) = call_special(vm, value, method, &[])?
    {
        return Ok(result);
    }
    let x = real(vm, value)?;
    float::truncate(vm, rounding(x))
}

fn trunc(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(x) = args[0].as_float() {
        return float::truncate(vm, x);
    }
    match call_special(vm, args[0], Special::Trunc, &[])? {
        Some(result) => Ok(result),
        None => throw!(vm, TypeError, "type {} doesn't define __trunc__ method", type_name(vm, args[0])),
    }
}

fn frexp(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (fraction, exponent) = float::frexp(real(vm, args[0])?);
    Ok(vm.new_tuple(&[fraction.into(), Value::int(exponent.into())]).into())
}

fn ldexp(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let x = real(vm, args[0])?;
    if !number::is_int(args[1].unwrapped()) {
        throw!(vm, TypeError, "Expected an int as second argument to ldexp.");
    }
    let exponent = model::slice_bound(vm, args[1])?.unwrap_or(0).clamp(i32::MIN.into(), i32::MAX.into());
    checked(vm, libm::ldexp(x, exponent as i32), [x], Infinity::Overflow)
}

fn modf(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let x = real(vm, args[0])?;
    let fraction = if x.is_infinite() { 0.0 } else { x.fract() };
    Ok(vm.new_tuple(&[fraction.copysign(x).into(), x.trunc().into()]).into())
}

/// The arguments of `isclose`, here and in `cmath`.
pub(super) struct Closeness {
    pub pair: [Value; 2],
    relative: f64,
    absolute: f64,
}

impl Closeness {
    pub fn parse(vm: &mut Vm, args: Args) -> Outcome<Self> {
        let [a, b, relative, absolute] = parse_args(vm, "isclose", args, ["a", "b", "rel_tol", "abs_tol"], 2)?;
        let relative = relative.map_or(Ok(1e-9), |tolerance| real(vm, tolerance))?;
        let absolute = absolute.map_or(Ok(0.0), |tolerance| real(vm, tolerance))?;
        if relative < 0.0 || absolute < 0.0 {
            throw!(vm, ValueError, "tolerances must be non-negative");
        }
        Ok(Self { pair: [a, b].map(|arg| arg.unwrap_or(Value::NONE)), relative, absolute })
    }

    pub fn allows(&self, distance: f64, magnitudes: [f64; 2]) -> bool {
        distance <= self.absolute || magnitudes.iter().any(|magnitude| distance <= self.relative * magnitude)
    }
}

fn is_close(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let closeness = Closeness::parse(vm, args)?;
    let [a, b] = reals(vm, Args::positional(&closeness.pair))?;
    Ok((a == b || a.is_finite() && b.is_finite() && closeness.allows((a - b).abs(), [a.abs(), b.abs()])).into())
}
