//! `dtype` objects, and all else that names a dtype.

use std::cell::Cell;

use hotloop_array::{Casting, DType};

use super::{bind, function, given, refuse, scalar_type};
use crate::model::slots::comparisons;
use crate::model::{self, OBJECT};
use crate::runtime::{Args, BuiltinType, Extension, Foreign, Native, Outcome, Tracer, Value, Vm, throw};
use crate::syntax::operators::CompareKind;

const NATIVE_ORDER: char = if cfg!(target_endian = "little") { '<' } else { '>' };
const SWAPPED_ORDER: char = if cfg!(target_endian = "little") { '>' } else { '<' };

/// Only files have items whose bytes are swapped.
#[derive(Clone, Copy, PartialEq)]
struct Descriptor {
    dtype: DType,
    is_swapped: bool,
}

impl Foreign for Descriptor {
    fn builtin_type(&self) -> &'static BuiltinType {
        &DTYPE
    }
}

impl Descriptor {
    fn new(dtype: DType, is_swapped: bool) -> Self {
        Self { dtype, is_swapped: is_swapped && dtype.size() > 1 }
    }

    fn order(self, native: char) -> char {
        match self.is_swapped {
            _ if self.dtype.size() == 1 => '|',
            true => SWAPPED_ORDER,
            false => native,
        }
    }

    /// `<f8`
    fn code(self) -> String {
        format!("{}{}{}", self.order(NATIVE_ORDER), self.dtype.kind().code(), self.dtype.size())
    }

    fn text(self) -> String {
        if self.is_swapped { self.code() } else { self.dtype.name().into() }
    }

    fn to_value(self, vm: &mut Vm) -> Value {
        if self.is_swapped { vm.new_object(self) } else { dtype_value(vm, self.dtype) }
    }
}

/// The one object of each dtype.
#[derive(Default)]
struct Objects([Cell<Option<Value>>; DType::ALL.len()]);

impl Extension for Objects {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().filter_map(Cell::get).for_each(|object| tracer.value(object));
    }
}

pub fn dtype_value(vm: &mut Vm, dtype: DType) -> Value {
    let objects = vm.extension::<Objects>();
    let known = &objects.0[dtype as usize];
    let object = known.get().unwrap_or_else(|| vm.new_object(Descriptor::new(dtype, false)));
    known.set(Some(object));
    object
}

enum Named {
    Ours(Descriptor),
    /// One of NumPy's other dtypes.
    Lacking(&'static str),
    Nothing,
}

fn from_text(text: &str) -> Named {
    let bare = text.strip_prefix(['<', '>', '=', '|']).unwrap_or(text);
    if let Some(dtype) = DType::from_name(bare) {
        return Named::Ours(Descriptor::new(dtype, text.starts_with(SWAPPED_ORDER)));
    }
    Named::Lacking(match bare.split('[').next().unwrap_or(bare).trim_end_matches(|c: char| c.is_ascii_digit()) {
        _ if matches!(bare, "g" | "G" | "f16" | "c32" | "float128" | "complex256") => "longdouble",
        "longdouble" | "clongdouble" => "longdouble",
        "U" | "str" | "str_" | "unicode" | "T" => "str",
        "S" | "a" | "bytes" | "bytes_" => "bytes",
        "O" | "object" | "object_" => "object",
        "M" | "datetime" => "datetime64",
        "m" | "timedelta" => "timedelta64",
        "V" | "void" => "void",
        _ if bare.contains(',') || bare.starts_with(|c: char| c == '(' || c.is_ascii_digit()) => "structured",
        _ => return Named::Nothing,
    })
}

fn named_by(vm: &mut Vm, value: Value) -> Outcome<Named> {
    let native = |dtype| Named::Ours(Descriptor::new(dtype, false));
    if let Some(class) = value.as_class() {
        return Ok(match class.builtin.map(|builtin| builtin.name) {
            Some("float") => native(DType::Float64),
            Some(name @ ("int" | "bool" | "complex" | "str" | "bytes")) => from_text(name),
            Some(name) if let Some(name) = name.strip_prefix("numpy.") => from_text(name),
            _ => Named::Lacking("object"),
        });
    }
    Ok(match value.downcast::<Descriptor>() {
        Some(&descriptor) => Named::Ours(descriptor),
        None if value.is_none() => native(DType::Float64),
        None if let Some(text) = value.text() => from_text(text),
        None if let Some(dtype) = value.tag().dtype() => native(dtype),
        None if value.as_list().is_some() || value.as_dict().is_some() => Named::Lacking("structured"),
        None if value.tuple_items().is_some_and(|parts| parts.len() == 2) => Named::Lacking("structured"),
        None if value.as_instance().is_some() => {
            let name = vm.intern("dtype");
            let inner = model::try_get_attr(vm, value, name)?;
            inner.and_then(|inner| inner.downcast().copied()).map_or(Named::Nothing, Named::Ours)
        }
        None => Named::Nothing,
    })
}

fn feature(lacking: &str) -> String {
    if lacking == "structured" { "NumPy's structured dtypes".into() } else { format!("the NumPy dtype {lacking}") }
}

/// The feature that a dtype's name or code asks for, if we lack it.
pub(super) fn lacking_dtype(text: &str) -> Option<String> {
    if let Named::Lacking(name) = from_text(text) { Some(feature(name)) } else { None }
}

fn to_descriptor(vm: &mut Vm, value: Value) -> Outcome<Descriptor> {
    match (named_by(vm, value)?, value.text()) {
        (Named::Ours(descriptor), _) => Ok(descriptor),

        (Named::Lacking(name), _) => Err(vm.unsupported(feature(name))),
        (Named::Nothing, Some(text)) => throw!(vm, TypeError, "data type '{text}' not understood"),
        _ if value.as_ndarray().is_some() => throw!(vm, TypeError, "Cannot construct a dtype from an array"),
        _ => throw!(vm, TypeError, "Cannot interpret '{}' as a data type", model::repr(vm, value)?),
    }
}

/// The dtype, and whether its bytes are swapped.
pub fn to_stored_dtype(vm: &mut Vm, value: Value) -> Outcome<(DType, bool)> {
    to_descriptor(vm, value).map(|descriptor| (descriptor.dtype, descriptor.is_swapped))
}

pub fn to_dtype(vm: &mut Vm, value: Value) -> Outcome<DType> {
    match to_descriptor(vm, value)? {
        swapped if swapped.is_swapped => {
            Err(vm.unsupported(format!("NumPy arrays in another byte order ('{}')", swapped.code())))
        }
        native => Ok(native.dtype),
    }
}

#[inline]
pub fn optional_dtype(vm: &mut Vm, value: Option<Value>) -> Outcome<Option<DType>> {
    given(value).map(|value| to_dtype(vm, value)).transpose()
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Descriptor> {
    args[0].downcast().copied().ok_or_else(|| model::wrong_receiver(vm, DTYPE.name, args[0]))
}

fn text(vm: &mut Vm, args: Args, describe: fn(Descriptor) -> String) -> Outcome<Value> {
    receiver(vm, args).map(|descriptor| vm.str_value(&describe(descriptor)))
}

fn count(vm: &mut Vm, args: Args, measure: fn(DType) -> usize) -> Outcome<Value> {
    receiver(vm, args).map(|descriptor| Value::int(measure(descriptor.dtype) as i64))
}

fn type_number(dtype: DType) -> usize {
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 23, 11, 12, 14, 15][dtype as usize]
}

pub static DTYPE: BuiltinType = BuiltinType {
    name: "numpy.dtype",
    base: Some(&OBJECT),
    constructor: Some(&function("dtype", construct)),
    methods: &[
        comparisons!(compare),
        &[
            super::lacking::GET_ATTRIBUTE,
            Native::getter("name", |vm, args| text(vm, args, |it| it.dtype.name().into())),
            Native::getter("kind", |vm, args| text(vm, args, |it| it.dtype.kind().code().into())),
            Native::getter("char", |vm, args| text(vm, args, |it| it.dtype.code().into())),
            Native::getter("str", |vm, args| text(vm, args, Descriptor::code)),
            Native::getter("byteorder", |vm, args| text(vm, args, |it| it.order('=').into())),
            Native::getter("itemsize", |vm, args| count(vm, args, DType::size)),
            Native::getter("alignment", |vm, args| count(vm, args, |dtype| dtype.real().size())),
            Native::getter("num", |vm, args| count(vm, args, type_number)),
            Native::getter("ndim", |_, _| Ok(Value::int(0))),
            Native::getter("shape", |vm, _| Ok(vm.new_tuple(&[]).into())),
            Native::getter("base", |_, args| Ok(args[0])),
            Native::getter("names", |_, _| Ok(Value::NONE)),
            Native::getter("fields", |_, _| Ok(Value::NONE)),
            Native::getter("subdtype", |_, _| Ok(Value::NONE)),
            Native::getter("metadata", |_, _| Ok(Value::NONE)),
            Native::getter("hasobject", |_, _| Ok(Value::FALSE)),
            Native::getter("isnative", |vm, args| receiver(vm, args).map(|it| (!it.is_swapped).into())),
            Native::getter("type", |vm, args| {
                receiver(vm, args).map(|it| vm.builtin_class(scalar_type(it.dtype)).into())
            }),
            Native::getter("descr", |vm, args| {
                let field = [vm.str_value(""), text(vm, args, Descriptor::code)?];
                let field = vm.new_tuple(&field).into();
                vm.new_list(&[field]).map(Value::from)
            }),
            Native::method("newbyteorder", 0, 1, new_byte_order),
            Native::method("__str__", 0, 0, |vm, args| text(vm, args, Descriptor::text)),
            Native::method("__repr__", 0, 0, |vm, args| text(vm, args, |it| format!("dtype('{}')", it.text()))),
            Native::method("__hash__", 0, 0, |vm, args| count(vm, args, type_number)),
            Native::class_method("__class_getitem__", 1, 1, model::hints::parameterize),
        ],
    ],
};

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    // Only the fields of a structure are aligned.
    let ([dtype], [_, copy, metadata]) = bind(vm, "dtype", args, ["dtype"], ["align", "copy", "metadata"])?;
    refuse(vm, "numpy.dtype", "metadata", metadata)?;
    let descriptor = to_descriptor(vm, dtype)?;
    Ok(if super::to_flag(vm, copy, false)? { vm.new_object(descriptor) } else { descriptor.to_value(vm) })
}

fn new_byte_order(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let old = receiver(vm, args)?;
    let is_swapped = match args.get(1).map_or(Some('s'), |order| order.text()?.chars().next()) {
        Some('s' | 'S') => !old.is_swapped,
        Some('<' | 'l' | 'L') => SWAPPED_ORDER == '<',
        Some('>' | 'b' | 'B') => SWAPPED_ORDER == '>',
        Some('=' | 'n' | 'N') => false,
        Some('|' | 'i' | 'I') => old.is_swapped,
        _ => throw!(vm, ValueError, "byteorder not recognized (got {})", model::repr(vm, args[1])?),
    };
    Ok(Descriptor::new(old.dtype, is_swapped).to_value(vm))
}

/// One dtype is less than another that it casts to safely.
fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let own = receiver(vm, args)?;
    let Named::Ours(other) = named_by(vm, args[1])? else { return Ok(Value::NOT_IMPLEMENTED) };
    let fits = |from: Descriptor, to: Descriptor| from.dtype.can_cast(to.dtype, Casting::Safe);
    Ok(Value::bool(match kind {
        CompareKind::Lt => own != other && fits(own, other),
        CompareKind::Le => fits(own, other),
        CompareKind::Gt => own != other && fits(other, own),
        CompareKind::Ge => fits(other, own),
        _ => (own == other) == (kind == CompareKind::Eq),
    }))
}
