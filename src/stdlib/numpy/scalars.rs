//! The types of NumPy's scalars. Their values are the core's typed numbers.

use hotloop_array::{Array, Context, DType, Kind, Number, Scalar, Ufunc, Warning};

use super::{
    NDARRAY, OrRaise, define_class, dtype_value, indexing, number_value, operators, to_array_of, unwrap_scalar, wrap,
};
use crate::model::{self, OBJECT};
use crate::runtime::{
    Args, BuiltinType, Foreign, Gc, Intrinsic, Module, Native, Outcome, Role, Tracer, Value, Vm, throw,
};
use crate::stdlib::types::{complex, float, int};

const fn family(name: &'static str, base: &'static BuiltinType, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(base), constructor: None, methods }
}

static GENERIC: BuiltinType = family("numpy.generic", &OBJECT, &[operators::METHODS, operators::COMPARISONS, COMMON]);
static NUMBER: BuiltinType = family("numpy.number", &GENERIC, &[]);
static INTEGER: BuiltinType = family("numpy.integer", &NUMBER, &[OF_INTEGERS]);
static SIGNED: BuiltinType = family("numpy.signedinteger", &INTEGER, &[]);
static UNSIGNED: BuiltinType = family("numpy.unsignedinteger", &INTEGER, &[]);
static INEXACT: BuiltinType = family("numpy.inexact", &NUMBER, &[]);
static FLOATING: BuiltinType = family("numpy.floating", &INEXACT, &[OF_FLOATS]);
static COMPLEX: BuiltinType = family("numpy.complexfloating", &INEXACT, &[OF_COMPLEX_NUMBERS]);

macro_rules! types {
    ($($dtype:ident $name:literal $base:ident $($methods:ident)?;)*) => {
        static TYPES: [BuiltinType; DType::ALL.len()] = [$(BuiltinType {
            constructor: Some(&Native::function($name, 0, 2, |vm, args| construct(vm, DType::$dtype, args)).intrinsic(Intrinsic::Scalar(DType::$dtype))),
            ..family(concat!("numpy.", $name), &$base, &[$($methods)?])
        }),*];
    };
}

types! {
    Bool "bool" GENERIC;
    Int8 "int8" SIGNED;
    UInt8 "uint8" UNSIGNED;
    Int16 "int16" SIGNED;
    UInt16 "uint16" UNSIGNED;
    Int32 "int32" SIGNED;
    UInt32 "uint32" UNSIGNED;
    Int64 "int64" SIGNED;
    UInt64 "uint64" UNSIGNED;
    Float16 "float16" FLOATING;
    Float32 "float32" FLOATING;
    Float64 "float64" FLOATING OF_DOUBLES;
    Complex64 "complex64" COMPLEX;
    Complex128 "complex128" COMPLEX;
}

const ALIASES: &str = "bool_ byte ubyte short ushort intc uintc int_ intp long longlong uint uintp ulong ulonglong half \
    single double csingle cdouble";

pub fn scalar_type(dtype: DType) -> &'static BuiltinType {
    &TYPES[dtype as usize]
}

pub(super) fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    vm.declare_second_base(scalar_type(DType::Float64), &float::FLOAT);
    vm.declare_second_base(scalar_type(DType::Complex128), &complex::COMPLEX);
    let families = [&GENERIC, &NUMBER, &INTEGER, &SIGNED, &UNSIGNED, &INEXACT, &FLOATING, &COMPLEX];
    families.into_iter().chain(&TYPES).for_each(|builtin| define_class(vm, module, builtin));
    for (alias, dtype) in ALIASES.split(' ').filter_map(|alias| Some((alias, DType::from_name(alias)?))) {
        let class = vm.builtin_class(scalar_type(dtype));
        module.define(vm, alias, class.into());
    }
    let version = vm.str_value("2.4.6");
    for (name, value) in [
        ("pi", std::f64::consts::PI.into()),
        ("e", std::f64::consts::E.into()),
        ("euler_gamma", 0.577_215_664_901_532_9.into()),
        ("inf", f64::INFINITY.into()),
        ("nan", f64::NAN.into()),
        ("newaxis", Value::NONE),
        ("True_", Value::bool8(true)),
        ("False_", Value::bool8(false)),
        ("little_endian", cfg!(target_endian = "little").into()),
        ("__version__", version),
    ] {
        module.define(vm, name, value);
    }
    Ok(())
}

fn construct(vm: &mut Vm, dtype: DType, args: Args) -> Outcome<Value> {
    let value = match args[..] {
        [] => return Ok(vm.scalar_value(Scalar::zero(dtype))),
        [value] => value,
        _ if dtype.is_complex() => convert(vm, &complex::COMPLEX, &args)?,
        _ => throw!(vm, TypeError, "{dtype} expected at most 1 argument, got {}", args.len()),
    };
    let item = match (value.as_scalar(), super::as_number(value)) {
        (Some(item), _) => item.cast(vm, dtype),
        (_, Some(number)) => number.to_scalar(vm, dtype),
        _ => return to_array_of(vm, value, Some(dtype)).and_then(|array| unwrap_scalar(vm, array)),
    };
    item.or_raise(vm).map(|item| vm.scalar_value(item))
}

fn convert(vm: &mut Vm, wanted: &'static BuiltinType, args: &[Value]) -> Outcome<Value> {
    let class = vm.builtin_class(wanted);
    vm.call(class.into(), args)
}

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Scalar> {
    args[0].as_scalar().ok_or_else(|| model::wrong_receiver(vm, GENERIC.name, args[0]))
}

/// The receiver as one of Python's numbers.
fn item(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args).map(|scalar| number_value(vm, scalar.to_number()))
}

fn as_array(vm: &mut Vm, args: Args) -> Outcome<Array> {
    let scalar = receiver(vm, args)?;
    Array::from_scalar(vm, scalar).or_raise(vm)
}

/// A method that is the Python number's own.
macro_rules! pythons {
    ($name:literal) => {
        Native::method($name, 0, 0, |vm, args| item(vm, args).and_then(|item| model::call_method(vm, item, $name, &[])))
    };
}

const COMMON: &[Native] = &[
    Native::getter("dtype", |vm, args| receiver(vm, args).map(|scalar| dtype_value(vm, scalar.dtype()))),
    Native::getter("real", |vm, args| part(vm, args, false)).intrinsic(Intrinsic::Real),
    Native::getter("imag", |vm, args| part(vm, args, true)).intrinsic(Intrinsic::Imaginary),
    Native::getter("shape", |vm, _| Ok(vm.new_tuple(&[]).into())),
    Native::getter("ndim", |_, _| Ok(Value::int(0))),
    Native::method("tolist", 0, 0, item),
    Native::method("item", 0, Native::ANY_NUMBER, |vm, args| match args.len() {
        1 => item(vm, args),
        _ => {
            let array = as_array(vm, args).map(|array| wrap(vm, array))?;
            model::call_method(vm, array, "item", &args[1..])
        }
    })
    .intrinsic(Intrinsic::Item),
    Native::method("__array__", 0, 0, |vm, args| as_array(vm, args).map(|array| wrap(vm, array))),
    Native::method("conjugate", 0, 0, |vm, args| {
        let scalar = receiver(vm, args)?;
        if !scalar.dtype().is_complex() {
            return Ok(args[0]);
        }
        Ufunc::Conjugate.call_scalars(vm, &[scalar.into()]).or_raise(vm).map(|results| vm.scalar_value(results[0]))
    })
    .intrinsic(Intrinsic::Conjugate),
    Native::method("__repr__", 0, 0, |vm, args| receiver(vm, args).map(|scalar| vm.str_value(&scalar.repr()))),
    Native::method("__str__", 0, 0, |vm, args| receiver(vm, args).map(|scalar| vm.str_value(&scalar.to_string()))),
    Native::method("__format__", 1, 1, |vm, args| {
        item(vm, args).and_then(|item| model::call_method(vm, item, "__format__", &args[1..]))
    }),
    Native::method("__hash__", 0, 0, |vm, args| item(vm, args).and_then(|item| model::hash(vm, item)).map(Value::int)),
    Native::method("__bool__", 0, 0, |vm, args| {
        item(vm, args).and_then(|item| model::truth(vm, item)).map(Value::bool)
    }),
    Native::method("__int__", 0, 0, |vm, args| to_real(vm, args, &int::INT)),
    Native::method("__float__", 0, 0, |vm, args| to_real(vm, args, &float::FLOAT)),
    Native::method("__getitem__", 1, 1, subscript),
    Native::method("__getattr__", 1, 1, through_array),
    Native::class_method("__class_getitem__", 1, 1, model::hints::parameterize),
];

const OF_INTEGERS: &[Native] = &[
    Native::getter("numerator", |_, args| Ok(args[0])),
    Native::getter("denominator", |_, _| Ok(Value::int(1))),
    Native::method("is_integer", 0, 0, |_, _| Ok(Value::TRUE)),
    Native::method("__index__", 0, 0, item),
    Native::method("__round__", 0, 1, round),
    pythons!("bit_count"),
];

const OF_FLOATS: &[Native] =
    &[Native::method("__round__", 0, 1, round), pythons!("is_integer"), pythons!("as_integer_ratio")];

const OF_DOUBLES: &[Native] = &[
    Native::class_method("fromhex", 1, 1, |vm, args| {
        let class = vm.builtin_class(&float::FLOAT).into();
        model::call_method(vm, class, "fromhex", &args[1..])
            .and_then(|float| construct(vm, DType::Float64, Args::positional(&[float])))
    }),
    pythons!("hex"),
    pythons!("__floor__"),
    pythons!("__ceil__"),
    pythons!("__trunc__"),
];

const OF_COMPLEX_NUMBERS: &[Native] = &[Native::method("__complex__", 0, 0, item)];

fn part(vm: &mut Vm, args: Args, is_imaginary: bool) -> Outcome<Value> {
    let scalar = receiver(vm, args)?;
    let part = match scalar.to_number() {
        Number::Complex(z) => {
            Scalar::new(if is_imaginary { z.im } else { z.re }).cast(vm, scalar.dtype().real()).or_raise(vm)?
        }
        _ if is_imaginary => Scalar::zero(scalar.dtype()),
        _ => scalar,
    };
    Ok(vm.scalar_value(part))
}

fn to_real(vm: &mut Vm, args: Args, wanted: &'static BuiltinType) -> Outcome<Value> {
    let real = match receiver(vm, args)?.to_number() {
        Number::Complex(z) => {
            vm.warn(Warning::Complex, "Casting complex values to real discards the imaginary part").or_raise(vm)?;
            z.re.into()
        }
        real => number_value(vm, real),
    };
    convert(vm, wanted, &[real])
}

/// With places it is NumPy's rounding, which scales by a power of ten, and not Python's exact one.
fn round(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match super::given(args.get(1).copied()) {
        Some(places) => model::call_method(vm, args[0], "round", &[places]),
        None if receiver(vm, args)?.dtype().kind() != Kind::Float => item(vm, args),
        None => item(vm, args).and_then(|item| model::call_method(vm, item, "__round__", &[])),
    }
}

fn subscript(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = as_array(vm, args)?;
    match indexing::get(vm, Value::NONE, &array, args[1]) {
        Err(raised) if model::pending_is(vm, &raised, crate::runtime::Exc::IndexError) => {
            vm.take_pending(raised);
            throw!(vm, IndexError, "invalid index to scalar variable.")
        }
        result => result,
    }
}

/// Any other attribute is that of an array with no axes.
fn through_array(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = model::name_argument(vm, args[1])?;
    let is_shared =
        !name.as_str().starts_with('_') && !matches!(name.as_str(), "dot" | "mT" | "partition" | "argpartition");
    let Some(member) = vm.builtin_class(&NDARRAY).lookup(name).and_then(Value::as_native).filter(|_| is_shared) else {
        return Err(super::lacking::no_attribute(vm, args[0], name));
    };
    let method = ArrayMethod { member, array: as_array(vm, args).map(|array| wrap(vm, array))? };
    if member.role == Role::Getter { method.run(vm, Args::default()) } else { Ok(vm.new_object(method)) }
}

/// A method of `ndarray`, bound to a scalar.
struct ArrayMethod {
    member: &'static Native,
    array: Value,
}

static ARRAY_METHOD: BuiltinType = family(
    "builtin_function_or_method",
    &OBJECT,
    &[&[super::method("__call__", |vm, args| match args[0].downcast::<ArrayMethod>() {
        Some(method) => method.run(vm, args.after_first()),
        None => Err(model::wrong_receiver(vm, ARRAY_METHOD.name, args[0])),
    })]],
);

impl ArrayMethod {
    fn run(&self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        let result = vm.call_bound(self.member.into(), self.array, args)?;
        match result.as_ndarray().filter(|array| array.first_len().is_none()) {
            Some(array) => unwrap_scalar(vm, array.array()),
            None => Ok(result),
        }
    }
}

impl Foreign for ArrayMethod {
    fn builtin_type(&self) -> &'static BuiltinType {
        &ARRAY_METHOD
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.array);
    }

    fn call(&self, vm: &mut Vm, args: Args) -> Option<Outcome<Value>> {
        Some(self.run(vm, args))
    }
}
