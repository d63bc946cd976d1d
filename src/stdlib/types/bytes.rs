//! The `bytes` and `bytearray` types. Most of their methods are shared with `str`, in [`crate::stdlib::text`].

use std::fmt::Write;

use super::array_items;
use crate::model::{self, Special, slots};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Array, BuiltinType, GcRef, Native, Outcome, Storage, Tag, Value, Vm, throw};
use crate::stdlib::text::codec::Codec;
use crate::stdlib::text::{self, Text, bytes_argument, case, edit, percent, search, split};

pub static BYTES: BuiltinType = BuiltinType {
    name: "bytes",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("bytes", 0, 3, |vm, args| construct(vm, args, Array::BYTES)).with_keywords()),
    methods: &[
        slots::COMPARISON,
        slots::HASH,
        slots::SEQUENCE,
        case::METHODS,
        edit::METHODS,
        percent::METHODS,
        search::METHODS,
        split::METHODS,
        METHODS,
        &[
            Native::function("fromhex", 1, 1, |vm, args| from_hex(vm, args[0], Array::BYTES)),
            Native::method("__bytes__", 0, 0, |vm, args| construct(vm, args, Array::BYTES)),
        ],
    ],
};

pub static BYTE_ARRAY: BuiltinType = BuiltinType {
    name: "bytearray",
    base: Some(&model::OBJECT),
    constructor: Some(
        &Native::function("bytearray", 0, 3, |vm, args| construct(vm, args, Array::BYTE_ARRAY)).with_keywords(),
    ),
    methods: &[
        slots::COMPARISON,
        slots::SEQUENCE,
        slots::ITEM_ASSIGNMENT,
        slots::IN_PLACE,
        case::METHODS,
        edit::METHODS,
        percent::METHODS,
        search::METHODS,
        split::METHODS,
        array_items::METHODS,
        METHODS,
        &[
            Native::function("fromhex", 1, 1, |vm, args| from_hex(vm, args[0], Array::BYTE_ARRAY)),
            Native::method("__init__", 0, 3, refill).with_keywords(),
            Native::method("copy", 0, 0, array_items::copy),
            Native::method("clear", 0, 0, array_items::clear),
        ],
    ],
};

static METHODS: &[Native] = &[
    Native::method("__repr__", 0, 0, repr),
    Native::method("decode", 0, 2, decode).with_keywords(),
    Native::method("hex", 0, 2, hex).with_keywords(),
    Native::method("translate", 1, 2, translate).with_keywords(),
    Native::function("maketrans", 2, 2, make_table),
];

pub fn to_byte(vm: &mut Vm, value: Value) -> Outcome<u8> {
    byte_for(vm, value, Array::BYTE_ARRAY)
}

#[inline]
fn byte_for(vm: &mut Vm, value: Value, type_code: u8) -> Outcome<u8> {
    match model::as_integer(vm, value)?.as_int().map(u8::try_from) {
        Some(Ok(byte)) => Ok(byte),
        _ if type_code == Array::BYTES => throw!(vm, ValueError, "bytes must be in range(0, 256)"),
        _ => throw!(vm, ValueError, "byte must be in range(0, 256)"),
    }
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<GcRef<[u8]>> {
    text::bytes_of(args[0]).ok_or_else(|| model::wrong_receiver(vm, "bytes", args[0]))
}

fn construct(vm: &mut Vm, args: Args, type_code: u8) -> Outcome<Value> {
    let name = if type_code == Array::BYTES { "bytes" } else { "bytearray" };
    let [source, encoding, errors] = model::parse_args(vm, name, args, ["source", "encoding", "errors"], 0)?;
    let codec = Codec::from_arguments(vm, name, encoding, errors)?;
    match (source.and_then(|source| source.unwrapped().as_str()), encoding, errors) {
        (Some(string), Some(_), _) => {
            let bytes = codec.encode(vm, string.as_str())?;
            return vm.new_bytes(type_code, &bytes);
        }
        (Some(_), None, _) => throw!(vm, TypeError, "string argument without an encoding"),
        (None, Some(_), _) => throw!(vm, TypeError, "encoding without a string argument"),
        (None, None, Some(_)) => throw!(vm, TypeError, "errors without a string argument"),
        (None, None, None) => {}
    }
    let Some(source) = source else { return vm.new_bytes(type_code, &[]) };
    if let Some(array) = source.as_array() {
        return array.machine_bytes(vm).and_then(|bytes| vm.new_bytes(type_code, &bytes));
    }
    if source.tag().has_dtype() && source.as_typed_int().is_none() {
        let bytes = model::call_method(vm, source, "tobytes", &[])?;
        return construct(vm, Args::positional(&[bytes]), type_code);
    }
    if type_code == Array::BYTES
        && source.tag() == Tag::Instance
        && let Some(result) = model::call_special(vm, source, Special::Bytes, &[])?
    {
        if result.as_array().is_none_or(|array| array.type_code() != Array::BYTES) {
            throw!(vm, TypeError, "__bytes__ returned non-bytes (type {})", model::type_name(vm, result));
        }
        return Ok(result);
    }
    let array = vm.empty_array(type_code);
    if let Some(count) = model::try_integer(vm, source)? {
        match count.as_int().map(usize::try_from) {
            Some(Ok(count)) => _ = vm.reserve(count).and_then(|()| array.grow_bytes(vm, count))?,
            Some(Err(_)) => throw!(vm, ValueError, "negative count"),
            None => throw!(vm, OverflowError, "cannot fit 'int' into an index-sized integer"),
        }
    } else if let Some(list) = source.as_list().filter(|list| list.storage() == Storage::Int) {
        array.grow_bytes(vm, list.len())?;
        let mut pairs =
            array.items().cells::<u8>(vm).unwrap_or_default().iter().zip(list.cells::<i64>(vm).unwrap_or_default());
        if let Err(misfit) =
            pairs.try_for_each(|(byte, int)| u8::try_from(int.get()).map(|fits| byte.set(fits)).or(Err(int.get())))
        {
            byte_for(vm, misfit.into(), type_code)?;
        }
    } else if model::is_iterable(vm, source) {
        let cursor = Cursor::over(vm, source)?;
        while let Some(item) = cursor.next(vm)? {
            let byte = byte_for(vm, item, type_code)?;
            array.items().push(vm, Value::int(byte.into()))?;
        }
    } else {
        throw!(vm, TypeError, "cannot convert '{}' object to {name}", model::type_name(vm, source));
    }
    Ok(array.into())
}

fn refill(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = array_items::receiver(vm, args)?;
    array_items::clear(vm, args)?;
    let content = construct(vm, args.after_first(), Array::BYTE_ARRAY)?;
    array_items::extend(vm, array, content).map(|()| Value::NONE)
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let bytes = receiver(vm, args)?;
    let is_mutable = args[0].as_array().is_some_and(|array| array.type_code() == Array::BYTE_ARRAY);
    let quote = if bytes.contains(&b'\'') && !bytes.contains(&b'"') { '"' } else { '\'' };
    vm.reserve_str(bytes.len() * 4)?;
    let mut out = format!("{}b{quote}", if is_mutable { "bytearray(" } else { "" });
    for &byte in &*bytes {
        // A bytearray escapes its apostrophes even between double quotes.
        if byte == b'"' || (byte == b'\'' && quote == '"' && !is_mutable) {
            out.push(byte.into());
        } else {
            out.extend(byte.escape_ascii().map(char::from));
        }
    }
    out.push(quote);
    out.extend(is_mutable.then_some(')'));
    vm.checked_str(&out)
}

fn decode(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, encoding, errors] = model::parse_args(vm, "decode", args, ["", "encoding", "errors"], 1)?;
    let bytes = receiver(vm, args)?;
    let text = Codec::from_arguments(vm, "decode", encoding, errors)?.decode(vm, &bytes)?;
    vm.checked_str(&text)
}

fn hex(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, separator, group] = model::parse_args(vm, "hex", args, ["", "sep", "bytes_per_sep"], 1)?;
    let group = group.map_or(Ok(1), |group| model::as_index(vm, group))?;
    let separator = match separator {
        Some(given) if model::len(vm, given)? != 1 => throw!(vm, ValueError, "sep must be length 1."),
        Some(given) => match Text::of(given).map(|text| text.bytes).as_deref() {
            Some(&[byte @ ..128]) => Some(char::from(byte)),
            Some(_) => throw!(vm, ValueError, "sep must be ASCII."),
            None => throw!(vm, TypeError, "sep must be str or bytes."),
        },
        None => None,
    };
    let bytes = receiver(vm, args)?;
    vm.reserve_str(bytes.len() * 3)?;
    let mut out = String::with_capacity(bytes.len() * 2);
    for (index, byte) in bytes.iter().enumerate() {
        // Groups are counted from the right, unless their size is negative.
        let distance = if group < 0 { index } else { bytes.len() - index };
        out.extend(separator.filter(|_| index > 0 && distance.is_multiple_of(group.unsigned_abs() as usize)));
        _ = write!(out, "{byte:02x}");
    }
    Ok(vm.str_value(&out))
}

fn from_hex(vm: &mut Vm, value: Value, type_code: u8) -> Outcome<Value> {
    let text = text::str_argument(vm, value, "fromhex() argument")?;
    vm.reserve_scratch(text.len() / 2)?;
    let (mut bytes, mut high) = (Vec::with_capacity(text.len() / 2), None);
    let mut culprit = text.bytes().position(|byte| !byte.is_ascii());
    for (index, character) in text.chars().enumerate() {
        match (character.to_digit(16), high.take()) {
            (Some(low), Some(high)) => bytes.push((high * 16 + low) as u8),
            (Some(digit), None) => high = Some(digit),
            (None, None) if matches!(character, ' ' | '\t'..='\r') => {}
            (None, _) => culprit = culprit.or(Some(index)),
        }
    }
    match culprit.or(high.map(|_| text.len())) {
        Some(index) => throw!(vm, ValueError, "non-hexadecimal number found in fromhex() arg at position {index}"),
        None => vm.new_bytes(type_code, &bytes),
    }
}

fn translate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, _, deleted] = model::parse_args(vm, "translate", args, ["", "", "delete"], 2)?;
    let table = if args[1].is_none() { None } else { Some(bytes_argument(vm, args[1])?) };
    if table.is_some_and(|table| table.len() != 256) {
        throw!(vm, ValueError, "translation table must be 256 characters long");
    }
    let mut is_kept = [true; 256];
    if let Some(deleted) = deleted {
        bytes_argument(vm, deleted)?.iter().for_each(|&byte| is_kept[usize::from(byte)] = false);
    }
    let bytes = receiver(vm, args)?;
    vm.reserve_scratch(3 * bytes.len())?;
    let kept = bytes.iter().filter(|&&byte| is_kept[usize::from(byte)]);
    let out: Vec<u8> = kept.map(|&byte| table.map_or(byte, |table| table[usize::from(byte)])).collect();
    vm.new_bytes(args[0].as_array().map_or(Array::BYTES, |array| array.type_code()), &out)
}

fn make_table(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (from, to) = (bytes_argument(vm, args[0])?, bytes_argument(vm, args[1])?);
    if from.len() != to.len() {
        throw!(vm, ValueError, "maketrans arguments must have same length");
    }
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    from.iter().zip(&*to).for_each(|(&from, &to)| table[usize::from(from)] = to);
    vm.bytes_value(&table)
}
