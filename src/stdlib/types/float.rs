//! The type `float`.

use dashu_int::IBig;

use super::int::number_text;
use super::number::{NUMBER_METHODS, REAL_METHODS};
use crate::model::number::{self, digits, float, parse};
use crate::model::{self, format, slots, type_name};
use crate::runtime::{Args, BuiltinType, Intrinsic, Native, Outcome, Value, Vm, throw};

pub static FLOAT: BuiltinType = BuiltinType {
    name: "float",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("float", 0, 1, new_float).isolated().intrinsic(Intrinsic::Float)),
    methods: &[
        slots::COMPARISON,
        slots::HASH,
        slots::REPR,
        slots::ARITHMETIC,
        format::METHOD,
        NUMBER_METHODS,
        REAL_METHODS,
        METHODS,
    ],
};

static METHODS: &[Native] = &[
    Native::method("is_integer", 0, 0, |vm, args| Ok((receiver(vm, args)?.fract() == 0.0).into())).isolated(),
    Native::method("as_integer_ratio", 0, 0, as_integer_ratio).isolated(),
    Native::method("hex", 0, 0, hex).isolated(),
    Native::class_method("fromhex", 1, 1, from_hex),
];

fn new_float(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(&value) = args.first() else { return Ok(Value::float(0.0)) };
    let float = match number_text(&value).map(|text| parse::float(&text)) {
        Some(None) => throw!(vm, ValueError, "could not convert string to float: {}", model::repr(vm, value)?),
        Some(parsed) => parsed,
        None => number::try_real(vm, value)?,
    };
    match float {
        Some(float) => Ok(float.into()),
        None => {
            throw!(vm, TypeError, "float() argument must be a string or a real number, not '{}'", type_name(vm, value))
        }
    }
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<f64> {
    args[0].as_plain_float().as_float().ok_or_else(|| model::wrong_receiver(vm, "float", args[0]))
}

fn as_integer_ratio(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let float = receiver(vm, args)?;
    if float.is_nan() {
        throw!(vm, ValueError, "cannot convert NaN to integer ratio");
    }
    if float.is_infinite() {
        throw!(vm, OverflowError, "cannot convert Infinity to integer ratio");
    }
    let (mantissa, exponent) = float::decompose(float);
    let twos = if float == 0.0 { 0 } else { (-exponent - i64::from(mantissa.trailing_zeros())).max(0) };
    let numerator = float::to_big(number::libm::ldexp(float, twos as i32));
    let ratio = [vm.int_value(numerator), vm.int_value(IBig::ONE << twos as usize)];
    Ok(vm.new_tuple(&ratio).into())
}

fn hex(vm: &mut Vm, args: Args) -> Outcome<Value> {
    const FRACTION_BITS: i64 = 52;
    let float = receiver(vm, args)?;
    let mut text = String::from(if digits::shows_minus(float) { "-" } else { "" });
    match float::decompose(float) {
        _ if !float.is_finite() => digits::write_float(&mut text, float.abs()),
        (0, _) => text.push_str("0x0.0p+0"),
        (mantissa, exponent) => {
            let (whole, fraction) = (mantissa >> FRACTION_BITS, mantissa % (1 << FRACTION_BITS));
            text += &format!("0x{whole}.{fraction:013x}p{:+}", exponent + FRACTION_BITS);
        }
    }
    Ok(vm.str_value(&text))
}

fn from_hex(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(text) = args[1].as_str() else { throw!(vm, TypeError, "bad argument type for built-in operation") };
    let text = text.as_str().trim_matches(parse::is_space).to_ascii_lowercase();
    let (is_negative, text) = parse::split_sign(&text);
    let magnitude = match (text, parse_hex(text)) {
        ("inf" | "infinity", _) => f64::INFINITY,
        ("nan", _) => f64::NAN,
        (_, Some(magnitude)) if magnitude.is_finite() => magnitude,
        (_, Some(_)) => throw!(vm, OverflowError, "hexadecimal value too large to represent as a float"),
        (_, None) => throw!(vm, ValueError, "invalid hexadecimal floating-point string"),
    };
    model::as_class_argument(vm, args, Value::float(if is_negative { -magnitude } else { magnitude }))
}

/// Reads `[0x]digits[.digits][p[sign]exponent]`.
fn parse_hex(text: &str) -> Option<f64> {
    let text = text.strip_prefix("0x").unwrap_or(text);
    let (mantissa, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (digits, (is_negative, exponent)) = ([whole, fraction].concat(), parse::split_sign(exponent));
    let is_number = |text: &str, radix| !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix));
    if !is_number(&digits, 16) || !is_number(exponent, 10) {
        return None;
    }
    let exponent = exponent.parse().unwrap_or(i64::MAX);
    let exponent = (if is_negative { -exponent } else { exponent }).saturating_sub(4 * fraction.len() as i64);
    Some(float::scaled(&IBig::from_str_radix(&digits, 16).ok()?, exponent))
}
