//! The built-in functions of numbers: `abs`, `divmod`, `pow`, `round`, `bin`, `oct` and `hex`.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};

use crate::model::format::{self, Spec};
use crate::model::number::{self, Rank, big, digits, float, int};
use crate::model::{self, Special, call_special, parse_args, type_name};
use crate::runtime::words::word_pow_mod;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, View, Vm, numeric, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp};

pub static FUNCTIONS: &[Native] = &[
    Native::function("abs", 1, 1, absolute).isolated().intrinsic(Intrinsic::Abs),
    Native::function("divmod", 2, 2, div_mod_builtin).isolated().intrinsic(Intrinsic::DivMod),
    Native::function("pow", 0, 3, pow).with_keywords().isolated().intrinsic(Intrinsic::Pow),
    Native::function("round", 0, 2, round).with_keywords().isolated().intrinsic(Intrinsic::Round),
    Native::function("bin", 1, 1, |vm, args| in_radix(vm, args[0], 'b')).isolated(),
    Native::function("oct", 1, 1, |vm, args| in_radix(vm, args[0], 'o')).isolated(),
    Native::function("hex", 1, 1, |vm, args| in_radix(vm, args[0], 'x')).isolated(),
];

pub fn absolute(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match int::without_bool(args[0]).view() {
        View::Int(int) => Ok(int::wide_value(vm, int.unsigned_abs().into())),
        View::Float(float) => Ok(float.abs().into()),
        View::BigInt(int) => Ok(if big::is_negative(&int.0) { vm.int_value(-&int.0) } else { args[0] }),
        View::Complex(z) => match z.magnitude() {
            Some(magnitude) => Ok(magnitude.into()),
            None => throw!(vm, OverflowError, "absolute value too large"),
        },
        _ => match call_special(vm, args[0], Special::Abs, &[])? {
            Some(result) => Ok(result),
            None => throw!(vm, TypeError, "bad operand type for abs(): '{}'", type_name(vm, args[0])),
        },
    }
}

fn div_mod_builtin(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(result) = div_mod(vm, args[0], args[1]) {
        return result;
    }
    if let Some(result) = model::dispatch_binary(vm, [Special::DivMod, Special::RDivMod], args[0], args[1])? {
        return Ok(result);
    }
    let (lhs, rhs) = (type_name(vm, args[0]), type_name(vm, args[1]));
    throw!(vm, TypeError, "unsupported operand type(s) for divmod(): '{lhs}' and '{rhs}'")
}

/// `None` unless both are real numbers.
pub fn div_mod(vm: &mut Vm, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    let small = |(a, b)| Some([numeric::floor_div(a, b)?, numeric::floor_mod(a, b)?].map(Value::int));
    let pair = match (lhs.as_int().zip(rhs.as_int()).and_then(small), number::rank(lhs)?.max(number::rank(rhs)?)) {
        (Some(pair), _) => Ok(pair),
        (None, Rank::Int) => int::div_mod(vm, &*lhs.to_big()?, &*rhs.to_big()?)
            .map(|(quotient, remainder)| [vm.int_value(quotient), vm.int_value(remainder)]),
        (None, Rank::Float) => float_div_mod(vm, lhs, rhs),
        (None, Rank::Complex) => return None,
    };
    Some(pair.map(|pair| vm.new_tuple(&pair).into()))
}

fn float_div_mod(vm: &mut Vm, lhs: Value, rhs: Value) -> Outcome<[Value; 2]> {
    let (a, b) = (float::from_real(vm, lhs)?, float::from_real(vm, rhs)?);
    if b == 0.0 {
        throw!(vm, ZeroDivisionError, "float divmod()");
    }
    Ok([numeric::float_floor_div(a, b).into(), numeric::float_floor_mod(a, b).into()])
}

pub fn pow(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [base, exponent, modulus] =
        parse_args(vm, "pow", args, ["base", "exp", "mod"], 2)?.map(|arg| arg.unwrap_or(Value::NONE));
    if modulus.is_none() {
        return operators::binary(vm, BinaryOp::standard(BinaryKind::Pow), base, exponent);
    }
    if let (Some(base), Some(exponent @ 0..), Some(modulus @ 2..)) =
        (base.as_int(), exponent.as_int(), modulus.as_int())
    {
        return Ok(Value::int(word_pow_mod(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64) as i64));
    }
    if let (Some(base), Some(exponent), Some(modulus)) =
        (base.to_big(), exponent.unwrapped().to_big(), modulus.unwrapped().to_big())
    {
        return big_pow_mod(vm, &base, &exponent, &modulus).map(|power| vm.int_value(power));
    }
    if number::rank(base).is_none()
        && let Some(result) = call_special(vm, base, Special::Pow, &[exponent, modulus])?
        && !result.is(Value::NOT_IMPLEMENTED)
    {
        return Ok(result);
    }
    match [base, exponent, modulus].into_iter().filter_map(number::rank).find(|&rank| rank != Rank::Int) {
        Some(Rank::Complex) => throw!(vm, ValueError, "complex modulo"),
        Some(_) => throw!(vm, TypeError, "pow() 3rd argument not allowed unless all arguments are integers"),
        None => {
            let types = [base, exponent, modulus].map(|operand| String::from(type_name(vm, operand))).join("', '");
            throw!(vm, TypeError, "unsupported operand type(s) for ** or pow(): '{types}'")
        }
    }
}

fn big_pow_mod(vm: &mut Vm, base: &IBig, exponent: &IBig, modulus: &IBig) -> Outcome<IBig> {
    big::reserve_bits(vm, 2 * big::bit_length(modulus) + big::bit_length(base) + big::bit_length(exponent))?;
    let size = modulus.abs();
    if size.is_zero() {
        throw!(vm, ValueError, "pow() 3rd argument cannot be 0");
    }
    if size.is_one() {
        return Ok(IBig::ZERO);
    }
    let mut base = big::modulo(vm, base, &size)?;
    if big::is_negative(exponent) {
        let Some(inverse) = big::inverse_mod(vm, &base, &size)? else {
            throw!(vm, ValueError, "base is not invertible for the given modulus");
        };
        base = inverse;
    }
    let power = big::pow_mod(vm, &base, &exponent.unsigned_abs(), &size)?;
    big::modulo(vm, &power, modulus)
}

fn round(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [value, places] = parse_args(vm, "round", args, ["number", "ndigits"], 1)?;
    let (value, places) = (value.unwrap_or(Value::NONE), places.filter(|places| !places.is_none()));
    if let Some(result) = round_number(vm, value, places) {
        return result;
    }
    match call_special(vm, value, Special::Round, places.as_slice())? {
        Some(result) => Ok(result),
        None => throw!(vm, TypeError, "type {} doesn't define __round__ method", type_name(vm, value)),
    }
}

/// `None` unless `value` is a real number.
pub fn round_number(vm: &mut Vm, value: Value, places: Option<Value>) -> Option<Outcome<Value>> {
    number::rank(value).filter(|&rank| rank != Rank::Complex)?;
    let places = places.map_or(Ok(None), |places| match places.as_int() {
        None if !places.is_none() => model::as_integer(vm, places).and_then(|places| model::slice_bound(vm, places)),
        small => Ok(small),
    });
    Some(places.and_then(|places| match (value.as_float(), value.to_big(), places) {
        (Some(float), _, None) => float::truncate(vm, float.round_ties_even()),
        (Some(float), _, Some(places)) => round_float(vm, float, places).map(Value::float),
        (_, Some(int), Some(places @ ..0)) => round_int(vm, &int, places, false).map(|int| vm.int_value(int)),
        _ => Ok(int::without_bool(value)),
    }))
}

/// Rounds to a negative number of places. `has_fraction` says that the true number lies a little further from zero.
fn round_int(vm: &mut Vm, int: &IBig, places: i64, has_fraction: bool) -> Outcome<IBig> {
    big::reserve_copies_of(vm, int)?;
    let zeros = places.unsigned_abs().min(big::bit_length(int) as u64 + 1);
    let unit = big::pow(vm, &IBig::from(10), zeros as usize)?;
    let (units, rest) = big::div_mod(vm, &int.abs(), &unit)?;
    let rounds_up = match (&rest << 1usize).cmp(&unit) {
        Ordering::Equal => has_fraction || int::is_odd(&units),
        ordering => ordering.is_gt(),
    };
    Ok(int + (if rounds_up { unit - rest } else { -rest }) * int.signum())
}

/// The float nearest to the exactly rounded decimal.
fn round_float(vm: &mut Vm, float: f64, places: i64) -> Outcome<f64> {
    const MAX_PLACES: i64 = 323;
    let magnitude = match places {
        _ if !float.is_finite() || places > MAX_PLACES => float,
        ..0 => float::scaled(&round_int(vm, &float::to_big(float), places, float.fract() != 0.0)?, 0),
        _ => match digits::to_units(float, places as usize) {
            // Both operands are exact, so the division rounds only once.
            Some(units @ ..=numeric::MAX_EXACT_INT) => units as f64 / 10u64.pow(places as u32) as f64,
            _ => format!("{float:.*}", places as usize).parse().expect("a float reads back"),
        },
    };
    if magnitude.is_infinite() && float.is_finite() {
        throw!(vm, OverflowError, "rounded value too large to represent");
    }
    Ok(magnitude.copysign(float))
}

fn in_radix(vm: &mut Vm, value: Value, letter: char) -> Outcome<Value> {
    let int = integer_argument(vm, value)?;
    let mut text = String::with_capacity(72);
    format::write_int(vm, &mut text, &int, &Spec { kind: Some(letter), alternate: true, ..Spec::default() })?;
    Ok(vm.str_value(&text))
}

/// `operator.index(value)`, as a big integer.
pub fn integer_argument(vm: &mut Vm, value: Value) -> Outcome<IBig> {
    let integer = model::as_integer(vm, value)?;
    let int = integer.to_big().expect("`as_integer` gives an integer");
    big::reserve_copies_of(vm, &int).map(|()| int.into_owned())
}
