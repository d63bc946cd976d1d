//! The `str` type. Most of its methods are shared with bytes, in [`crate::stdlib::text`].

use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Dict, Exc, Gc, Native, Outcome, Tag, Value, View, Vm, throw};
use crate::stdlib::text::case::string;
use crate::stdlib::text::codec::Codec;
use crate::stdlib::text::{self, case, edit, percent, search, split, template};

pub static STR: BuiltinType = BuiltinType {
    name: "str",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("str", 0, 3, construct).with_keywords().isolated()),
    methods: &[
        slots::COMPARISON,
        slots::HASH,
        slots::REPR,
        slots::SEQUENCE,
        model::format::METHOD,
        case::METHODS,
        case::STR_METHODS,
        edit::METHODS,
        percent::METHODS,
        search::METHODS,
        split::METHODS,
        template::METHODS,
        &[
            Native::method("__str__", 0, 0, |vm, args| to_str(vm, args[0])).isolated(),
            Native::method("encode", 0, 2, encode).with_keywords().isolated(),
            Native::method("translate", 1, 1, translate),
            Native::function("maketrans", 1, 3, make_table),
        ],
    ],
};

/// `str(value)`.
#[inline]
pub fn to_str(vm: &mut Vm, value: Value) -> Outcome<Value> {
    match value.view() {
        View::Str(_) => Ok(value),
        View::Int(int) => Ok(vm.str_value(itoa::Buffer::new().format(int))),
        _ => model::str(vm, value).and_then(|text| vm.checked_str(&text)),
    }
}

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let ([value], []) = (args.values, args.keywords) {
        return to_str(vm, *value);
    }
    let [object, encoding, errors] = model::parse_args(vm, "str", args, ["object", "encoding", "errors"], 0)?;
    let codec = Codec::from_arguments(vm, "str", encoding, errors)?;
    let Some(object) = object else { return Ok(vm.str_value("")) };
    match text::bytes_of(object) {
        _ if encoding.or(errors).is_none() => to_str(vm, object),
        Some(bytes) => codec.decode(vm, &bytes).and_then(|text| vm.checked_str(&text)),
        None if object.tag() == Tag::Str => throw!(vm, TypeError, "decoding str is not supported"),
        None => {
            throw!(vm, TypeError, "decoding to str: need a bytes-like object, {} found", model::type_name(vm, object))
        }
    }
}

fn encode(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, encoding, errors] = model::parse_args(vm, "encode", args, ["", "encoding", "errors"], 1)?;
    let text = string(vm, args)?;
    let bytes = Codec::from_arguments(vm, "encode", encoding, errors)?.encode(vm, text)?;
    vm.bytes_value(&bytes)
}

fn code_of(character: char) -> Value {
    Value::int(u32::from(character).into())
}

fn translation(vm: &mut Vm, table: Value, code: Value) -> Outcome<Value> {
    if let Some(dict) = table.as_dict().filter(|dict| dict.class.get().is_none()) {
        return Ok(dict.lookup(vm, code)?.unwrap_or(code));
    }
    match model::get_index(vm, table, code) {
        Err(raised) if model::pending_is(vm, &raised, Exc::LookupError) => {
            vm.take_pending(raised);
            Ok(code)
        }
        result => result,
    }
}

fn translate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = string(vm, args)?;
    vm.reserve_scratch(text.len())?;
    let mut out = String::with_capacity(text.len());
    let mut known = [Value::UNSET; 128];
    for character in text.chars() {
        let replacement = match known.get_mut(character as usize) {
            Some(slot) if !slot.is_unset() => *slot,
            Some(slot) => translation(vm, args[1], code_of(character)).inspect(|&found| *slot = found)?,
            None => translation(vm, args[1], code_of(character))?,
        };
        let replacement = replacement.unwrapped();
        match (replacement.view(), replacement.as_int_or_bool()) {
            (View::None, _) => {}
            (View::Str(string), _) => text::append(vm, &mut out, string.as_str())?,
            (_, Some(code @ 0..0x11_0000)) => {
                let character = text::character(vm, code as u32)?;
                vm.grow_text(&mut out, character.len_utf8())?;
                out.push(character);
            }
            (View::Int(_) | View::BigInt(_), _) => {
                throw!(vm, ValueError, "character mapping must be in range(0x110000)")
            }
            _ => throw!(vm, TypeError, "character mapping must return integer, None or str"),
        }
    }
    vm.checked_str(&out)
}

fn make_table(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let table = vm.new_dict();
    let Some(&to) = args.get(1) else { return copy_table(vm, args[0], table) };
    let to = text::str_argument(vm, to, "maketrans() argument 2")?;
    let deleted =
        args.get(2).map_or(Ok("".into()), |&deleted| text::str_argument(vm, deleted, "maketrans() argument 3"))?;
    let Some(from) = args[0].unwrapped().as_str() else {
        throw!(vm, TypeError, "first maketrans argument must be a string if there is a second argument");
    };
    if from.len() != to.chars().count() {
        throw!(vm, ValueError, "the first two maketrans arguments must have equal length");
    }
    for (from, to) in from.as_str().chars().zip(to.chars()) {
        table.insert(vm, code_of(from), code_of(to))?;
    }
    deleted.chars().try_for_each(|character| table.insert(vm, code_of(character), Value::NONE))?;
    Ok(table.into())
}

/// Copies a dict, turning the characters among its keys into numbers.
fn copy_table(vm: &mut Vm, source: Value, table: Gc<Dict>) -> Outcome<Value> {
    let Some(source) = source.unwrapped().as_dict() else {
        throw!(vm, TypeError, "if you give only one argument to maketrans it must be a dict");
    };
    for (key, value) in source.iter() {
        let code = match key.as_str().map(|string| string.as_str().parse()) {
            Some(Ok(character)) => code_of(character),
            Some(Err(_)) => throw!(vm, ValueError, "string keys in translate table must be of length 1"),
            None if model::number::is_int(key) => key,
            None => throw!(vm, TypeError, "keys in translate table must be strings or integers"),
        };
        table.insert(vm, code, value)?;
    }
    Ok(table.into())
}
