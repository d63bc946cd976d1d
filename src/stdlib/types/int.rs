//! The types `int` and `bool`.

use std::borrow::Cow;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::number::{NUMBER_METHODS, REAL_METHODS, real_part};
use crate::model::number::{self, big, float, int, parse};
use crate::model::{self, Special, call_special, format, parse_args, slots, type_name};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Array, BuiltinType, Intrinsic, Native, Outcome, Value, View, Vm, throw};
use crate::stdlib::builtins::numbers::pow;

pub static INT: BuiltinType = BuiltinType {
    name: "int",
    base: Some(&model::OBJECT),
    constructor: Some(
        &Native::function("int", 0, 2, new_int).with_keywords().isolated().intrinsic(Intrinsic::Int { parses: true }),
    ),
    methods: &[
        slots::COMPARISON,
        slots::HASH,
        slots::REPR,
        slots::ARITHMETIC,
        slots::BITWISE,
        format::METHOD,
        NUMBER_METHODS,
        REAL_METHODS,
        METHODS,
    ],
};

pub static BOOL: BuiltinType = BuiltinType {
    name: "bool",
    base: Some(&INT),
    constructor: Some(&Native::function("bool", 0, 1, new_bool).isolated().intrinsic(Intrinsic::Bool)),
    methods: &[],
};

static METHODS: &[Native] = &[
    Native::method("__pow__", 1, 2, |vm, args| power(vm, args, [args[0], args[1]])),
    Native::method("__rpow__", 1, 2, |vm, args| power(vm, args, [args[1], args[0]])),
    Native::getter("numerator", real_part).isolated(),
    Native::getter("denominator", |_, _| Ok(Value::int(1))).isolated(),
    Native::method("__index__", 0, 0, real_part).isolated(),
    Native::method("bit_length", 0, 0, bit_length).isolated(),
    Native::method("bit_count", 0, 0, bit_count).isolated(),
    Native::method("as_integer_ratio", 0, 0, as_integer_ratio).isolated(),
    Native::method("to_bytes", 0, 2, to_bytes).with_keywords().isolated(),
    Native::class_method("from_bytes", 0, 2, from_bytes).with_keywords(),
];

/// Unlike the other operators' methods, these take a modulus.
fn power(vm: &mut Vm, args: Args, [base, exponent]: [Value; 2]) -> Outcome<Value> {
    let modulus = args.get(2).map_or(Value::NONE, |modulus| modulus.unwrapped());
    if number::is_int(base) && number::is_int(exponent) && (modulus.is_none() || number::is_int(modulus)) {
        pow(vm, Args::positional(&[base, exponent, modulus]))
    } else {
        Ok(Value::NOT_IMPLEMENTED)
    }
}

fn new_bool(vm: &mut Vm, args: Args) -> Outcome<Value> {
    args.first().map_or(Ok(false), |&value| model::truth(vm, value)).map(Value::bool)
}

fn new_int(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let ([value], []) = (args.values, args.keywords) {
        return to_int(vm, *value);
    }
    let (value, base) = match parse_args(vm, "int", args, ["", "base"], 0)? {
        [Some(value), Some(base)] => (value, base),
        [None, Some(_)] => throw!(vm, TypeError, "int() missing string argument"),
        _ => return Ok(Value::int(0)),
    };
    let Some(base @ (0 | 2..=36)) = model::as_integer(vm, base)?.as_int() else {
        throw!(vm, ValueError, "int() base must be >= 2 and <= 36, or 0");
    };
    match number_text(&value) {
        Some(text) => parse_int(vm, value, &text, base as u32),
        None => throw!(vm, TypeError, "int() can't convert non-string with explicit base"),
    }
}

/// `int(value)`.
pub fn to_int(vm: &mut Vm, value: Value) -> Outcome<Value> {
    if let Some(float) = value.as_float() {
        return float::truncate(vm, float);
    }
    if number::is_int(value) {
        return Ok(int::without_bool(value));
    }
    if let Some(text) = number_text(&value) {
        return parse_int(vm, value, &text, 10);
    }
    if let Some(result) = call_special(vm, value, Special::Int, &[])? {
        if !number::is_int(result) {
            throw!(vm, TypeError, "__int__ returned non-int (type {})", type_name(vm, result));
        }
        return Ok(int::without_bool(result));
    }
    if let Some(int) = model::try_integer(vm, value)? {
        return Ok(int);
    }
    let Some(result) = call_special(vm, value, Special::Trunc, &[])? else {
        let found = type_name(vm, value);
        throw!(vm, TypeError, "int() argument must be a string, a bytes-like object or a real number, not '{found}'");
    };
    match model::try_integer(vm, result)? {
        Some(int) => Ok(int),
        None => throw!(vm, TypeError, "__trunc__ returned non-Integral (type {})", type_name(vm, result)),
    }
}

/// The content of a string or of bytes, ready to be read as a number.
pub(super) fn number_text(value: &Value) -> Option<Cow<'_, str>> {
    match value.view() {
        View::Str(_) => value.text().map(parse::normalize),
        View::Instance(_) => {
            number_text(&value.payload().filter(|it| it.as_instance().is_none())?).map(|text| text.into_owned().into())
        }
        View::Array(array) if matches!(array.type_code(), Array::BYTES | Array::BYTE_ARRAY) => {
            let bytes = array.as_bytes()?.iter().copied();
            let text: String = bytes.map(|byte| if byte.is_ascii() { byte.into() } else { '?' }).collect();
            Some(parse::normalize(&text).into_owned().into())
        }
        _ => None,
    }
}

fn parse_int(vm: &mut Vm, original: Value, text: &str, base: u32) -> Outcome<Value> {
    const MAX_SHOWN: usize = 200;
    if let Some(int) = parse::int(vm, text, base)? {
        return Ok(int);
    }
    let shown = model::repr(vm, original)?;
    throw!(vm, ValueError, "invalid literal for int() with base {base}: {shown:.MAX_SHOWN$}")
}

fn receiver<'a>(vm: &mut Vm, value: &'a Value) -> Outcome<Cow<'a, IBig>> {
    value.to_big().ok_or_else(|| model::wrong_receiver(vm, "int", *value))
}

fn bit_length(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(Value::int(match args[0].as_int() {
        Some(int) => (u64::BITS - int.unsigned_abs().leading_zeros()).into(),
        None => big::bit_length(&*receiver(vm, &args[0])?) as i64,
    }))
}

fn bit_count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(Value::int(match args[0].as_int() {
        Some(int) => int.unsigned_abs().count_ones().into(),
        None => receiver(vm, &args[0])?.as_sign_words().1.iter().map(|word| i64::from(word.count_ones())).sum(),
    }))
}

fn as_integer_ratio(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, &args[0])?;
    Ok(vm.new_tuple(&[int::without_bool(args[0]), Value::int(1)]).into())
}

fn is_big_endian(vm: &mut Vm, method: &str, order: Option<Value>) -> Outcome<bool> {
    let Some(order) = order else { return Ok(true) };
    match order.unwrapped().text() {
        Some("big") => Ok(true),
        Some("little") => Ok(false),
        Some(_) => throw!(vm, ValueError, "byteorder must be either 'little' or 'big'"),
        None => throw!(vm, TypeError, "{method}() argument 'byteorder' must be str, not {}", type_name(vm, order)),
    }
}

fn to_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let int = receiver(vm, &args[0])?;
    let [_, length, order, signed] = parse_args(vm, "to_bytes", args, ["", "length", "byteorder", "signed"], 1)?;
    let length = length.map_or(Ok(1), |length| model::as_index(vm, length))?;
    let big_endian = is_big_endian(vm, "to_bytes", order)?;
    let signed = model::truth(vm, signed.unwrap_or(Value::FALSE))?;
    let Ok(length) = usize::try_from(length) else { throw!(vm, ValueError, "length argument must be non-negative") };
    if big::is_negative(&int) && !signed {
        throw!(vm, OverflowError, "can't convert negative int to unsigned");
    }
    big::reserve_copies_of(vm, &int)?;
    // A negative number's bytes are those of its complement, inverted.
    let (bits, flip) = if big::is_negative(&int) { (!&*int, u8::MAX) } else { (int.into_owned(), 0) };
    if !bits.is_zero() && (big::bit_length(&bits) + usize::from(signed)).div_ceil(8) > length {
        throw!(vm, OverflowError, "int too big to convert");
    }
    vm.reserve_copies(length, 3)?;
    let mut bytes = bits.unsigned_abs().to_le_bytes().into_vec();
    bytes.resize(length, 0);
    bytes.iter_mut().for_each(|byte| *byte ^= flip);
    if big_endian {
        bytes.reverse();
    }
    vm.bytes_value(&bytes)
}

fn from_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, source, order, signed] = parse_args(vm, "from_bytes", args, ["", "bytes", "byteorder", "signed"], 2)?;
    let big_endian = is_big_endian(vm, "from_bytes", order)?;
    let signed = model::truth(vm, signed.unwrap_or(Value::FALSE))?;
    let mut bytes = collect_bytes(vm, source.unwrap_or(Value::NONE))?;
    if big_endian {
        bytes.reverse();
    }
    big::reserve_bits(vm, 8 * bytes.len())?;
    let int = if signed { IBig::from_le_bytes(&bytes) } else { UBig::from_le_bytes(&bytes).into() };
    let is_bool = args[0].is(vm.builtin_class(&BOOL).into());
    let int = if is_bool { Value::bool(!int.is_zero()) } else { vm.int_value(int) };
    model::as_class_argument(vm, args, int)
}

fn collect_bytes(vm: &mut Vm, source: Value) -> Outcome<Vec<u8>> {
    let source = call_special(vm, source, Special::Bytes, &[])?.unwrap_or(source);
    if source.as_str().is_some() || !model::is_iterable(vm, source) {
        throw!(vm, TypeError, "cannot convert '{}' object to bytes", type_name(vm, source));
    }
    let (mut bytes, cursor) = (Vec::new(), Cursor::over(vm, source)?);
    while let Some(item) = cursor.next(vm)? {
        if bytes.len() == bytes.capacity() {
            vm.reserve_copies(bytes.len(), 2)?;
        }
        match model::as_integer(vm, item)?.as_int().map(u8::try_from) {
            Some(Ok(byte)) => bytes.push(byte),
            _ => throw!(vm, ValueError, "bytes must be in range(0, 256)"),
        }
    }
    Ok(bytes)
}
