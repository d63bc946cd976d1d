//! The `sys` module.

use super::LibraryModule;
use crate::model;
use crate::model::number::digits::DigitLimit;
use crate::runtime::{Args, BuiltinType, Gc, Module, Native, Outcome, Value, Vm, throw};
use crate::stdlib::builtins::console;
use crate::stdlib::io::{File, Redirections, Standard};
use crate::stdlib::text::str_argument;
use crate::stdlib::types::tuple::TUPLE;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("exit", 0, 1, console::exit),
        Native::function("exc_info", 0, 0, exception_info),
        Native::function("exception", 0, 0, |vm, _| Ok(vm.handling)),
        Native::function("getrecursionlimit", 0, 0, |vm, _| Ok(Value::int(vm.depth_limit as i64))),
        Native::function("setrecursionlimit", 1, 1, set_recursion_limit),
        Native::function("get_int_max_str_digits", 0, 0, |vm, _| {
            Ok((vm.extension::<DigitLimit>().0.get() as i64).into())
        }),
        Native::function("set_int_max_str_digits", 0, 1, set_digit_limit).with_keywords(),
        Native::function("getdefaultencoding", 0, 0, |vm, _| Ok(vm.str_value("utf-8"))),
        Native::function("getfilesystemencoding", 0, 0, |vm, _| Ok(vm.str_value("utf-8"))),
        Native::function("intern", 1, 1, intern),
    ],
    setup: Some(setup),
    ..LibraryModule::named("sys")
};

/// A tuple type whose items are also attributes. Its second group of methods is their getters.
macro_rules! record {
    ($name:literal: $($index:literal $field:ident)*) => {
        BuiltinType {
            name: $name,
            base: Some(&TUPLE),
            constructor: None,
            methods: &[
                &[Native::method("__repr__", 0, 0, record_repr)],
                &[$(Native::getter(stringify!($field), field::<$index>)),*],
            ],
        }
    };
}

static VERSION_INFO: BuiltinType = record!("sys.version_info": 0 major 1 minor 2 micro 3 releaselevel 4 serial);
static FLOAT_INFO: BuiltinType = record!("sys.float_info":
    0 max 1 max_exp 2 max_10_exp 3 min 4 min_exp 5 min_10_exp 6 dig 7 mant_dig 8 epsilon 9 radix 10 rounds);

fn field<const INDEX: i64>(vm: &mut Vm, args: Args) -> Outcome<Value> {
    model::get_index(vm, args[0], Value::int(INDEX))
}

fn record_repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let record = args[0].as_tuple().and_then(|tuple| Some((tuple, tuple.class()?.builtin?)));
    let Some((tuple, BuiltinType { name, methods: [_, getters], .. })) = record else {
        return Err(model::wrong_receiver(vm, VERSION_INFO.name, args[0]));
    };
    let shown = getters
        .iter()
        .zip(tuple.items())
        .map(|(field, &item)| Ok(format!("{}={}", field.name, model::repr(vm, item)?)));
    let fields = shown.collect::<Outcome<Vec<_>>>()?.join(", ");
    Ok(vm.str_value(&format!("{name}({fields})")))
}

fn new_record(vm: &mut Vm, builtin: &'static BuiltinType, items: &[Value]) -> Value {
    let class = vm.builtin_class(builtin);
    vm.new_named_tuple(class, items).into()
}

fn string_list(vm: &mut Vm, texts: &[String]) -> Outcome<Value> {
    let strings: Vec<_> = texts.iter().map(|text| vm.str_value(text)).collect();
    Ok(vm.new_list(&strings)?.into())
}

/// Where sibling modules are found. An engine without files learns nothing of the file system.
fn script_folder(vm: &Vm) -> String {
    let script =
        vm.host.argv.first().filter(|_| vm.host.may_use_files).and_then(|path| std::fs::canonicalize(path).ok());
    script.and_then(|script| Some(script.parent()?.to_string_lossy().into_owned())).unwrap_or_default()
}

fn setup(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    let (int, float) = (|int: i32| Value::int(int.into()), Value::float);
    let version = [int(3), int(11), int(0), vm.str_value("final"), int(0)];
    let float_info = [
        float(f64::MAX),
        int(f64::MAX_EXP),
        int(f64::MAX_10_EXP),
        float(f64::MIN_POSITIVE),
        int(f64::MIN_EXP),
        int(f64::MIN_10_EXP),
        int(f64::DIGITS as i32),
        int(f64::MANTISSA_DIGITS as i32),
        float(f64::EPSILON),
        int(f64::RADIX as i32),
        int(1),
    ];
    let platform = match std::env::consts::OS {
        "macos" => "darwin",
        "windows" => "win32",
        other => other,
    };
    let argv = vm.host.argv.clone();
    let members = [
        ("argv", string_list(vm, &argv)?),
        ("path", string_list(vm, &[script_folder(vm)])?),
        ("maxsize", Value::int(i64::MAX)),
        ("maxunicode", int(char::MAX as i32)),
        ("byteorder", vm.str_value("little")),
        ("platform", vm.str_value(platform)),
        ("version", vm.str_value(concat!("3.11.0 (hotloop ", env!("CARGO_PKG_VERSION"), ")"))),
        ("hexversion", int(0x030b_00f0)),
        ("version_info", new_record(vm, &VERSION_INFO, &version)),
        ("float_info", new_record(vm, &FLOAT_INFO, &float_info)),
        ("float_repr_style", vm.str_value("short")),
    ];
    members.into_iter().for_each(|(name, value)| module.define(vm, name, value));
    let variables = Standard::ALL.map(|stream| {
        let (file, name) = (File::standard(vm, stream), vm.intern(stream.name()));
        module.define(vm, stream.name(), file);
        module.define(vm, &format!("__{name}__"), file);
        module.variable(vm, name)
    });
    vm.extension::<Redirections>().0.set(Some(variables));
    Ok(())
}

/// There are no traceback objects, so the last item is always `None`.
fn exception_info(vm: &mut Vm, _: Args) -> Outcome<Value> {
    let exception = vm.handling;
    let Some(instance) = exception.as_instance() else { return Ok(vm.new_tuple(&[Value::NONE; 3]).into()) };
    let traceback = instance.attribute(vm.special(model::Special::Traceback)).unwrap_or(Value::NONE);
    Ok(vm.new_tuple(&[instance.class().into(), exception, traceback]).into())
}

fn set_recursion_limit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (limit, depth) = (model::as_index(vm, args[0])?, vm.depth);
    if i32::try_from(limit).is_err() {
        throw!(vm, OverflowError, "Python int too large to convert to C int");
    } else if limit < 1 {
        throw!(vm, ValueError, "recursion limit must be greater or equal than 1");
    } else if limit as usize <= depth {
        let problem = format!("cannot set the recursion limit to {limit} at the recursion depth {}", depth + 1);
        throw!(vm, RecursionError, "{problem}: the limit is too low");
    }
    vm.set_depth_limit(limit as usize);
    Ok(Value::NONE)
}

fn set_digit_limit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [digits] = model::parse_args(vm, "set_int_max_str_digits", args, ["maxdigits"], 1)?;
    match usize::try_from(model::as_index(vm, digits.unwrap_or(Value::NONE))?) {
        Ok(digits @ (0 | DigitLimit::MINIMUM..)) => vm.extension::<DigitLimit>().0.set(digits),
        _ => throw!(vm, ValueError, "maxdigits must be 0 or larger than {}", DigitLimit::MINIMUM),
    }
    Ok(Value::NONE)
}

fn intern(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let text = str_argument(vm, args[0], "intern() argument")?;
    vm.reserve_scratch(text.len()).map(|()| vm.intern(&text).into())
}
