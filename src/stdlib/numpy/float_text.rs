//! `format_float_positional` and `format_float_scientific`.

use hotloop_array::{FloatFormat, Kind, Scalar, Trim};

use super::{OrRaise, bind, function, given, to_flag, to_isize};
use crate::model::{self, number};
use crate::runtime::{Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("format_float_positional", |vm, args| {
        let optional = ["precision", "unique", "fractional", "trim", "sign", "pad_left", "pad_right", "min_digits"];
        let ([x], [precision, unique, fractional, trim, sign, pad_left, pad_right, min_digits]) =
            bind(vm, "format_float_positional", args, ["x"], optional)?;
        let shared = shared_options(vm, [precision, unique, trim, sign, pad_left, min_digits])?;
        let (fractional, pad_right) = (to_flag(vm, fractional, true)?, to_width(vm, "pad_right", pad_right)?);
        if !fractional && shared.precision == Some(0) {
            throw!(vm, ValueError, "precision must be greater than 0 if fractional=False");
        }
        text(vm, x, FloatFormat { fractional, pad_right, ..shared })
    }),
    function("format_float_scientific", |vm, args| {
        let optional = ["precision", "unique", "trim", "sign", "pad_left", "exp_digits", "min_digits"];
        let ([x], [precision, unique, trim, sign, pad_left, exponent_digits, min_digits]) =
            bind(vm, "format_float_scientific", args, ["x"], optional)?;
        let shared = shared_options(vm, [precision, unique, trim, sign, pad_left, min_digits])?;
        let exponent_digits = to_width(vm, "exp_digits", exponent_digits)?.unwrap_or(2);
        text(vm, x, FloatFormat { scientific: true, exponent_digits, ..shared })
    }),
];

fn to_width(vm: &mut Vm, name: &str, value: Option<Value>) -> Outcome<Option<usize>> {
    match given(value).map(|value| to_isize(vm, value)).transpose()? {
        Some(..0) => throw!(vm, ValueError, "{name} must be >= 0"),
        width => Ok(width.map(|width| width as usize)),
    }
}

fn shared_options(vm: &mut Vm, keywords: [Option<Value>; 6]) -> Outcome<FloatFormat> {
    let [precision, unique, trim, sign, pad_left, min_digits] = keywords;
    let (precision, unique) = (to_width(vm, "precision", precision)?, to_flag(vm, unique, true)?);
    let min_digits = to_width(vm, "min_digits", min_digits)?.unwrap_or(0);
    if precision.is_some_and(|precision| precision > 0 && min_digits > precision) {
        throw!(vm, ValueError, "min_digits must be less than or equal to precision");
    } else if !unique && precision.is_none() {
        throw!(vm, TypeError, "in non-unique mode `precision` must be supplied");
    }
    let trim = match trim.as_ref().map(|trim| (trim.text(), *trim)) {
        None | Some((Some("k"), _)) => Trim::Keep,
        Some((Some("."), _)) => Trim::Point,
        Some((Some("0"), _)) => Trim::Zero,
        Some((Some("-"), _)) => Trim::All,
        Some((_, other)) => {
            throw!(vm, TypeError, "if supplied, trim must be 'k', '.', '0' or '-' found `{}`", model::str(vm, other)?)
        }
    };
    let (sign, pad_left) = (to_flag(vm, sign, false)?, to_width(vm, "pad_left", pad_left)?.unwrap_or(0));
    let (scientific, fractional, pad_right, exponent_digits) = (false, true, None, 2);
    Ok(FloatFormat {
        scientific,
        precision,
        unique,
        fractional,
        trim,
        sign,
        pad_left,
        pad_right,
        exponent_digits,
        min_digits,
    })
}

fn text(vm: &mut Vm, x: Value, format: FloatFormat) -> Outcome<Value> {
    let own = x.as_scalar().filter(|item| item.dtype().kind() == Kind::Float);
    let item = own.map_or_else(|| number::real(vm, x).map(Scalar::new), Ok)?;
    format.text(item).or_raise(vm).map(|text| vm.str_value(&text))
}
