//! The `array` module.

use super::LibraryModule;
use crate::model::{self, slots};
use crate::runtime::{Args, Array, BuiltinType, Gc, List, Module, Native, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::text::{self, bytes_argument};
use crate::stdlib::types::array_items::{self, receiver};
use crate::stdlib::types::list::clamp_position;

const TYPE_CODES: &str = "bBuhHiIlLqQfd";

pub static MODULE: LibraryModule =
    LibraryModule { classes: &[&ARRAY], setup: Some(setup), ..LibraryModule::named("array") };

pub static ARRAY: BuiltinType = BuiltinType {
    name: "array.array",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("array", 1, 2, construct)),
    methods: &[
        slots::COMPARISON,
        slots::SEQUENCE,
        slots::ITEM_ASSIGNMENT,
        slots::IN_PLACE,
        array_items::METHODS,
        &[
            Native::getter("typecode", |vm, args| receiver(vm, args).map(|it| vm.char_value(it.type_code().into()))),
            Native::getter("itemsize", |vm, args| {
                Ok(Value::int(Array::item_size(receiver(vm, args)?.type_code()) as i64))
            }),
            Native::method("__repr__", 0, 0, repr),
            Native::method("buffer_info", 0, 0, buffer_info),
            Native::method("byteswap", 0, 0, swap_bytes),
            Native::method("count", 1, 1, count),
            Native::method("index", 1, 3, index),
            Native::method("frombytes", 1, 1, from_bytes),
            Native::method("fromlist", 1, 1, from_list),
            Native::method("fromfile", 2, 2, |vm, _| Err(vm.unsupported("array.fromfile"))),
            Native::method("tofile", 1, 1, |vm, args| {
                to_bytes(vm, args)
                    .and_then(|bytes| model::call_method(vm, args[1], "write", &[bytes]))
                    .map(|_| Value::NONE)
            }),
            Native::method("tobytes", 0, 0, to_bytes),
            Native::method("tolist", 0, 0, |vm, args| Ok(to_list(vm, args)?.into())),
        ],
    ],
};

fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    let (codes, class) = (vm.str_value(TYPE_CODES), vm.builtin_class(&ARRAY));
    module.define(vm, "typecodes", codes);
    module.define(vm, "ArrayType", class.into());
    Ok(())
}

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let type_code = match args[0].as_str().and_then(|code| code.as_str().parse::<char>().ok()) {
        Some('u') => return Err(vm.unsupported("arrays of type code 'u'")),
        Some(code) if TYPE_CODES.contains(code) => code,
        Some(_) => throw!(vm, ValueError, "bad typecode (must be b, B, u, h, H, i, I, l, L, q, Q, f or d)"),
        None => {
            let found = text::argument_type(vm, args[0]);
            throw!(vm, TypeError, "array() argument 1 must be a unicode character, not {found}")
        }
    };
    let array = vm.empty_array(type_code as u8);
    let Some(&source) = args.get(1) else { return Ok(array.into()) };
    match (text::bytes_of(source), source.as_array()) {
        (Some(bytes), _) => append_machine_bytes(vm, array, &bytes)?,
        (_, Some(other)) if other.type_code() == array.type_code() => _ = array_items::append_all(vm, array, other)?,
        _ if source.tag() == Tag::Str => {
            throw!(vm, TypeError, "cannot use a str to initialize an array with typecode '{type_code}'")
        }
        _ => array_items::extend(vm, array, source)?,
    }
    Ok(array.into())
}

fn append_machine_bytes(vm: &mut Vm, array: Gc<Array>, bytes: &[u8]) -> Outcome<()> {
    let (items, type_code, size) = (array.items(), array.type_code(), Array::item_size(array.type_code()));
    if !bytes.len().is_multiple_of(size) {
        throw!(vm, ValueError, "bytes length not a multiple of item size");
    }
    if type_code == b'B' {
        return array.extend_bytes(vm, bytes);
    }
    items.make_room(vm, bytes.len() / size, items.storage())?;
    let spare_bits = 64 - 8 * size;
    for chunk in bytes.chunks_exact(size) {
        let bits = chunk.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte));
        let item = match type_code {
            b'd' => Value::float(f64::from_bits(bits)),
            b'f' => Value::float(f32::from_bits(bits as u32).into()),
            b'a'..=b'z' => Value::int((bits << spare_bits) as i64 >> spare_bits),
            _ => {
                let unsigned = vm.int_value(bits);
                array_items::convert(vm, array, unsigned)?
            }
        };
        items.push(vm, item)?;
    }
    Ok(())
}

fn from_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (array, bytes) = (receiver(vm, args)?, bytes_argument(vm, args[1])?);
    append_machine_bytes(vm, array, &bytes).map(|()| Value::NONE)
}

fn to_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    array.machine_bytes(vm).and_then(|bytes| vm.bytes_value(&bytes))
}

fn swap_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    let mut bytes = array.machine_bytes(vm)?.into_owned();
    bytes.chunks_exact_mut(Array::item_size(array.type_code())).for_each(<[u8]>::reverse);
    array.items().truncate(0);
    append_machine_bytes(vm, array, &bytes).map(|()| Value::NONE)
}

fn from_list(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    if args[1].tag() != Tag::List {
        throw!(vm, TypeError, "arg must be list");
    }
    array_items::extend_wholly(vm, array, args[1])
}

fn to_list(vm: &mut Vm, args: Args) -> Outcome<Gc<List>> {
    receiver(vm, args)?;
    vm.collect_list(args[0])
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (type_code, list) = (char::from(receiver(vm, args)?.type_code()), to_list(vm, args)?);
    let items = if list.is_empty() { String::new() } else { format!(", {}", model::repr(vm, list.into())?) };
    vm.checked_str(&format!("array('{type_code}'{items})"))
}

fn buffer_info(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let len = receiver(vm, args)?.items().len();
    let address = model::address_of(vm, args[0]);
    Ok(vm.new_tuple(&[Value::int(address as i64), Value::int(len as i64)]).into())
}

fn count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (items, mut count, mut start) = (receiver(vm, args)?.items(), 0, 0);
    while let Some(index) = model::find_item(vm, items, args[1], start..items.len())? {
        (count, start) = (count + 1, index + 1);
    }
    Ok(Value::int(count))
}

fn index(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let items = receiver(vm, args)?.items();
    let mut bound = |position: usize| args.get(position).map_or(Ok(None), |&bound| model::slice_bound(vm, bound));
    let (start, stop) = (bound(2)?.unwrap_or(0), bound(3)?.unwrap_or(i64::MAX));
    match model::find_item(vm, items, args[1], clamp_position(start, items.len())..clamp_position(stop, items.len()))? {
        Some(index) => Ok(Value::int(index as i64)),
        None => throw!(vm, ValueError, "array.index(x): x not in array"),
    }
}
